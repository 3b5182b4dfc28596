import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  CTX,
  ctx,
  documents,
  environment,
  folderWith,
  monorepo,
  read,
  repositoryWith,
  run,
  snapshot,
  write,
} from '@ctxgraph/testing';
import { expect, onTestFinished, test } from 'vitest';

const TREE = monorepo(
  { app: {}, lib: {} },
  {
    'packages/lib/src/index.ts': 'export const one = 1;',
    'packages/lib/AGENTS.md': 'Mine.\n',
    'packages/app/src/index.ts': '',
  },
);
const EDIT = { 'packages/app/src/index.ts': "import { one } from 'lib';" };

/** A workspace whose documents are out of date, with its files before and after a good run. */
function outdated() {
  const root = repositoryWith(TREE);
  ctx(root, 'index');
  write(root, EDIT);
  const before = snapshot(root);
  ctx(root, 'index');
  const after = snapshot(root);
  return { root, before, after };
}

/** Runs `ctx index` with `fault(path, data, write)` in place of each write to a file. */
function indexWith(root, fault) {
  const preload = `
    const fs = require('node:fs');
    const write = fs.writeFileSync;
    let count = 0;
    const fail = (code, text) => { throw Object.assign(new Error(code + ': ' + text + ', write'), { code }); };
    fs.writeFileSync = (path, data, ...rest) => { count++; ${fault}; write(path, data, ...rest); };
    require('node:module').syncBuiltinESMExports();`;
  const script = join(folderWith({ 'fault.cjs': preload }), 'fault.cjs');
  return run(root, [process.execPath, '--require', script, CTX, 'index']);
}

test('killed in the middle of any write, it leaves whole documents, and the next run repairs', () => {
  const { root, before, after } = outdated();
  let kills = 0;
  for (; ; kills++) {
    write(root, { ...before, '.ctx': null });
    const { status } = indexWith(
      root,
      `if (count > ${kills}) { write(path, data.slice(0, 2)); process.kill(process.pid, 'SIGKILL'); }`,
    );
    if (status === 0) break;
    for (const [path, text] of Object.entries(documents(root)))
      expect([before[path], after[path]]).toContain(text);
    expect(ctx(root, 'index').status).toBe(0);
    expect(snapshot(root)).toEqual(after);
    expect(snapshot(join(root, '.ctx'), /ctx-tmp$/)).toEqual({});
  }
  expect(kills).toBeGreaterThan(5);
});

test.each([
  [
    'no space left on device',
    "write(path, data.slice(0, 2)); fail('ENOSPC', 'no space left on device')",
  ],
  ['read-only file system', "fail('EROFS', 'read-only file system')"],
])('%s: the cause is named, nothing is damaged, and the next run repairs', (cause, fault) => {
  const { root, before, after } = outdated();
  write(root, before);
  expect(indexWith(root, fault)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(cause),
  });
  expect(snapshot(root)).toEqual(before);
  ctx(root, 'index');
  expect(snapshot(root)).toEqual(after);
});

test('a save during a run is kept, and still gets the new block', () => {
  const { root, before, after } = outdated();
  write(root, before);
  const document = 'packages/lib/AGENTS.md';
  const save = `if (path.includes('lib/.AGENTS.md') && !global.saved) {
    global.saved = true;
    write('${document}', 'Saved. ' + fs.readFileSync('${document}'));
  }`;
  expect(indexWith(root, save).status).toBe(0);
  expect(read(root, document)).toBe(`Saved. ${after[document]}`);
});

test('several runs at once all succeed and agree', async () => {
  const { root, before, after } = outdated();
  write(root, { ...before, '.ctx': null });
  const commands = [
    ['index'],
    ['index'],
    ['impact', 'lib'],
    ['index', '--project', 'lib'],
    ['index'],
  ];
  const outcomes = await Promise.all(
    commands.map((args) =>
      promisify(execFile)(process.execPath, [CTX, ...args], { cwd: root, env: environment() }),
    ),
  );
  expect(outcomes.map(({ stderr }) => stderr).join('')).toBe('');
  expect(snapshot(root)).toEqual(after);
});

test('the watcher, the hook and the target together all succeed and agree', async () => {
  const { root, before, after } = outdated();
  write(root, { ...before, '.ctx': null });
  const start = (...args) =>
    promisify(execFile)(process.execPath, [CTX, ...args], {
      cwd: root,
      env: environment({ CTX_DEBUG: '1' }),
    });
  const watcher = start('index', '--watch');
  const stopped = watcher.catch((error) => error);
  onTestFinished(() => void watcher.child.kill());
  const hook = start('hook');
  hook.child.stdin.end(
    JSON.stringify({
      hook_event_name: 'PostToolUse',
      tool_name: 'Edit',
      tool_input: { file_path: join(root, 'packages/lib/src/index.ts') },
    }),
  );
  const [told, target] = await Promise.all([hook, start('task', 'root')]);
  expect([told.stdout, told.stderr, target.stderr]).toEqual([
    expect.stringContaining('packages/app/src/index.ts'),
    '',
    '',
  ]);
  expect(documents(root)).toEqual(documents(folderWith(after)));

  // Only the watcher is left to take the edit back.
  write(root, { 'packages/app/src/index.ts': '' });
  await expect
    .poll(() => documents(root), { timeout: 60_000 })
    .toEqual(documents(folderWith(before)));
  watcher.child.kill();
  expect((await stopped).stderr).not.toMatch(/error|warning/i);
});

test.each([
  ['truncated', (text) => text.slice(0, -9)],
  ['foreign', () => '{"version":1}'],
])('every cache is rebuilt when %s', (_, damage) => {
  const { root, after } = outdated();
  const answer = ctx(root, 'impact', 'packages/lib/src/index.ts');
  const caches = Object.entries(snapshot(join(root, '.ctx'), /\.cache$/));
  expect(caches.length).toBeGreaterThan(3);
  write(join(root, '.ctx'), Object.fromEntries(caches.map(([name, text]) => [name, damage(text)])));
  expect(ctx(root, 'impact', 'packages/lib/src/index.ts')).toEqual(answer);
  expect(ctx(root, 'index')).toMatchObject({ status: 0, stderr: '' });
  expect(snapshot(root)).toEqual(after);
});
