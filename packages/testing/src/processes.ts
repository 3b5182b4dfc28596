import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const REPOSITORY = join(import.meta.dirname, '../../..');
export const CTX = join(REPOSITORY, 'dist/ctx.js');

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A user's shell: nothing of the Nx, npm or CI run that started the tests, and no telemetry. */
export function environment(extra: Record<string, string> = {}): NodeJS.ProcessEnv {
  const isInherited =
    /^(NX_|CTX_NX_HOOK|TURBO_|GIT_(?!SSL)|npm_(package|lifecycle|command|config_(local_prefix|user_agent))|VITEST|CI$|FORCE_COLOR|NODE_ENV)/;
  const path = (process.env.PATH ?? '')
    .split(':')
    .filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited.test(name))),
    PATH: path.join(':'),
    NO_COLOR: '1',
    DO_NOT_TRACK: '1',
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    TURBO_TELEMETRY_DISABLED: '1',
    TURBO_NO_UPDATE_NOTIFIER: '1',
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.com',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.com',
    ...extra,
  };
}

export interface RunOptions {
  env?: Record<string, string>;
  input?: string;
}

export function run(
  cwd: string,
  [program = '', ...args]: string[],
  { env, input }: RunOptions = {},
): Outcome {
  // Reading extra certificates is a third of Node's start, and only an install needs them.
  const mayInstall = args.some((word) => /^(install|ci|add|remove)$/.test(word));
  const result = spawnSync(program, args, {
    cwd,
    input,
    env: { ...environment(env), ...(!mayInstall && { NODE_EXTRA_CA_CERTS: undefined }) },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (result.error) throw result.error;
  return { status: result.status, stdout: result.stdout, stderr: result.stderr };
}

/** Runs a command that must succeed, and returns what it printed. */
export function succeed(cwd: string, command: string[], options?: RunOptions): string {
  const { status, stdout, stderr } = run(cwd, command, options);
  if (status !== 0)
    throw new Error(`${command.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** The built command. */
export function ctx(cwd: string, ...args: string[]): Outcome {
  return run(cwd, [process.execPath, CTX, ...args]);
}

export function git(cwd: string, ...args: string[]): string {
  return succeed(cwd, ['git', ...args]).trim();
}

export function commitAll(cwd: string): void {
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--quiet', '--allow-empty', '--message', 'change');
}
