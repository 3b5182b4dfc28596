/** Times `ctx` against other tools on any checkout. It writes there, and takes it all back. */

import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { at } from '@ctxgraph/workspace';
import { CTX, ctx, graphOf, isScript } from '../product';
import { measure, TIMED_ENVIRONMENT, type Contender } from './measure';
import { startServer } from './server';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, 'no-madge': { type: 'boolean' } },
});
if (positionals[0] === undefined) {
  console.error('Usage: npm run bench -- <checkout> [--rounds 5] [--no-madge]');
  process.exit(2);
}
const root = resolve(positionals[0]);

const { files } = graphOf(root);
const scripts = files.map(({ path }) => path).filter(isScript);
const scratch = mkdtempSync(join(tmpdir(), 'ctx-bench-'));
writeFileSync(join(scratch, 'files.json'), JSON.stringify(scripts));
// Not a dev dependency: `npm ci` rejects a lockfile that lacks the binary of any platform.
execFileSync('npm', ['install', '--silent', '--prefix', scratch, 'rev-dep@2.19.1']);

// The file with the most users makes for the longest answers.
const users = new Map<string, number>();
for (const { file } of files.flatMap(({ uses }) => uses))
  users.set(file, (users.get(file) ?? 0) + 1);
const [target = ''] =
  [...users].filter(([path]) => isScript(path)).sort((a, b) => b[1] - a[1])[0] ?? [];
const { project, imports = [] } = files.find(({ path }) => path === target) ?? {};
const others = files
  .filter((file) => file.project === project && file.kind === 'source' && isScript(file.path))
  .map(({ path }) => path)
  .filter((path) => path !== target && !imports.includes(path));
const original = readFileSync(join(root, target));
let edits = 0;
const append = (text: (edit: number) => string) => (): void => {
  appendFileSync(join(root, target), `\n${text(edits++)}\n`);
};

const node = (script: string, ...args: string[]): string[] => [process.execPath, script, ...args];
const event = {
  cwd: root,
  hook_event_name: 'PostToolUse',
  tool_name: 'Edit',
  tool_input: { file_path: join(root, target) },
};
const inSession = JSON.stringify({ ...event, session_id: 'bench' });
const addExport = append((edit) => `export const edit${edit} = 1;`);
const addImport = append(
  (edit) =>
    `import './${posix.relative(posix.dirname(target), others[edit % others.length] ?? '')}';`,
);
const hook = { command: node(CTX, 'hook'), input: JSON.stringify(event) };
const hooks: Contender[] = [
  {
    name: 'ctx hook, one body edited',
    ...hook,
    prepare: append((edit) => `const edit${edit} = 1;`),
  },
  { name: 'ctx hook, one export added', ...hook, prepare: addExport },
  { name: 'ctx hook, one import added', ...hook, prepare: addImport },
  {
    name: 'ctx hook, one export removed',
    ...hook,
    prepare() {
      const text = readFileSync(join(root, target), 'utf8');
      writeFileSync(join(root, target), text.replace(/^export (?=const edit\d)/m, ''));
    },
  },
];
// The server has a temporary folder of its own, so only the hooks that are given it find the server.
const withServer = { TMPDIR: mkdtempSync(join(tmpdir(), 'ctx-bench-')), CTX_DEBUG: '1' };
const server = await startServer(root, { ...TIMED_ENVIRONMENT, ...withServer });
const served = ({ name, prepare }: Contender): Contender => ({
  name: `${name}, while ctx mcp runs`,
  ...hook,
  env: withServer,
  reports: 'answered by',
  prepare() {
    // The server first catches up with what the other rows have done.
    execFileSync(process.execPath, [CTX, 'hook'], {
      input: hook.input,
      env: { ...TIMED_ENVIRONMENT, ...withServer },
      stdio: 'pipe',
    });
    prepare?.();
  },
});
const madge = {
  name: 'madge',
  command: node(join(import.meta.dirname, 'run-madge.js'), join(scratch, 'files.json')),
};
try {
  const results = measure(
    root,
    [
      {
        name: 'rev-dep circular',
        command: [
          join(scratch, 'node_modules/.bin/rev-dep'),
          'circular',
          '--follow-monorepo-packages',
        ],
        // It exits with the number of cycles.
        accepts: () => true,
      },
      ...(values['no-madge'] ? [] : [madge]),
      {
        name: 'ctx index, no cache',
        command: node(CTX, 'index'),
        prepare: () => ctx(root, 'clean'),
      },
      { name: 'ctx index, nothing changed', command: node(CTX, 'index') },
      {
        name: 'ctx index, one body edited',
        command: node(CTX, 'index'),
        prepare: append((edit) => `const edit${edit} = 1;`),
      },
      {
        name: 'ctx index, one export added',
        command: node(CTX, 'index'),
        prepare: addExport,
      },
      {
        name: 'ctx index, one import added',
        command: node(CTX, 'index'),
        prepare: addImport,
      },
      {
        name: 'ctx impact FILE, warm',
        command: node(CTX, 'impact', target),
        prepare: () => ctx(root, 'impact', target),
      },
      ...hooks,
      {
        name: 'ctx hook, same file again',
        command: node(CTX, 'hook'),
        input: inSession,
        prepare() {
          execFileSync(process.execPath, [CTX, 'hook'], { input: inSession });
          addExport();
        },
      },
      ...hooks.map(served),
      {
        name: 'ctx check, warm',
        command: node(CTX, 'check'),
        accepts: (status) => status === 0 || status === 1,
        prepare() {
          ctx(root, 'index');
          spawnSync(process.execPath, [CTX, 'check'], { cwd: root });
        },
      },
    ],
    Number(values.rounds),
  );

  console.log(`${scripts.length} scripts; medians of ${values.rounds} rounds; FILE is ${target}`);
  for (const { name, seconds, peakMb } of results) {
    const ratio = seconds / at(results, 0).seconds;
    const memory = name.startsWith('rev-dep') ? '' : `${peakMb.toFixed(0).padStart(7)} MB`;
    console.log(
      `${name.padEnd(50)}${seconds.toFixed(2).padStart(7)} s${ratio.toFixed(2).padStart(8)} x rev-dep${memory}`,
    );
  }
  console.log(`Peak memory of ctx mcp: ${(await server.stop()).toFixed(0)} MB`);
} finally {
  await server.stop();
  writeFileSync(join(root, target), original);
  ctx(root, 'clean');
  for (const folder of [scratch, withServer.TMPDIR]) rmSync(folder, { recursive: true });
}
