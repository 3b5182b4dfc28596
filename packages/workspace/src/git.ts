/** The one place that starts git. No shell is involved, and git answers in English. */

import { execFile, execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { hasCode, InputError, messageOf } from './errors';
import { guarded, LIST_SETTINGS, type GitCall } from './git-guard';
import { asObject } from './json';
import { realPathOf } from './links';
import { withoutCredentials } from './sources';
import { allowReading, isTrusted } from './trust';

export interface GitOptions {
  input?: Buffer | string;
  env?: NodeJS.ProcessEnv;
}

/** @throws {InputError} with what git said. */
export function git(cwd: string, ...args: string[]): Buffer {
  return gitWith(cwd, args, {});
}

export function gitWith(cwd: string, args: string[], { input, env }: GitOptions): Buffer {
  try {
    const call = callFor(cwd, args, env);
    return execFileSync('git', call.args, { ...settingsFor(cwd, call.env), input, stdio: 'pipe' });
  } catch (error) {
    throw failureOf(error);
  }
}

/** For a question that is asked while other work goes on. Empty without git or a repository. */
export async function gitIfPresent(cwd: string, ...args: string[]): Promise<string> {
  try {
    const call = callFor(cwd, args);
    return (await promisify(execFile)('git', call.args, settingsFor(cwd, call.env))).stdout;
  } catch (error) {
    if (hasCode(error, 'ENOENT') || messageOf(error).includes('not a git repository')) return '';
    throw failureOf(error);
  }
}

/** For questions to which a failure is an answer, such as whether a commit exists. */
export function tryGit(root: string, ...args: string[]): string | undefined {
  try {
    return git(root, ...args)
      .toString()
      .trim();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The entries of output that was asked for with `-z`. */
export function fields(output: Buffer | string): string[] {
  return output.toString().split('\0').filter(Boolean);
}

function callFor(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}): GitCall {
  if (isTrusted()) return { args, env };
  const listed = execFileSync('git', LIST_SETTINGS, {
    ...settingsFor(cwd, env),
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const call = guarded(cwd, args, listed);
  return { args: call.args, env: { ...call.env, ...env } };
}

function settingsFor(
  cwd: string,
  env?: NodeJS.ProcessEnv,
): { cwd: string; env: NodeJS.ProcessEnv; maxBuffer: number } {
  return { cwd, env: { ...process.env, LC_ALL: 'C', ...env }, maxBuffer: Infinity };
}

function failureOf(error: unknown): InputError {
  if (error instanceof InputError) return error;
  const said = String((asObject(error).stderr as Buffer | string | undefined) ?? '').trim();
  return new InputError(withoutCredentials(said || messageOf(error)));
}

/** Git gives a hook these, relative to the top folder, where they would mislead git in any other. */
export function leaveHookEnvironment(): void {
  const { GIT_INDEX_FILE } = process.env;
  if (GIT_INDEX_FILE) process.env.GIT_INDEX_FILE = resolve(GIT_INDEX_FILE);
  delete process.env.GIT_DIR;
  delete process.env.GIT_WORK_TREE;
}

/** The folder that all worktrees of a repository share; `undefined` outside one. Mostly git need not be asked. */
export function commonFolder(root: string): string | undefined {
  const own = join(root, '.git');
  const isOwn =
    statSync(own, { throwIfNoEntry: false })?.isDirectory() && !existsSync(join(own, 'commondir'));
  const given = isOwn ? own : tryGit(root, 'rev-parse', '--git-common-dir');
  const folder = given && resolve(root, given);
  // The list of lanes and the overlay stand there.
  if (folder && !isTrusted()) allowReading(join(realPathOf(folder), 'ctx'));
  return folder;
}
