import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { CTX, folderWith, linkTo, monorepo, run, snapshot, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const PRIVATE = `ctx-${process.getuid()}`;
/** Prints how many scripts V8 had to compile, and how many it took from the cache. */
const COUNTER = `
  const vm = require('node:vm');
  const counts = { compiled: 0, cached: 0 };
  vm.Script = class extends vm.Script {
    constructor(...args) { super(...args); counts[this.cachedDataRejected === false ? 'cached' : 'compiled']++; }
  };
  process.on('exit', () => console.error(JSON.stringify(counts)));`;

function setUp(temporary = folderWith({})) {
  const root = folderWith(monorepo({ lib: {} }, { 'packages/lib/src/index.ts': '' }));
  const counter = join(folderWith({ 'count.cjs': COUNTER }), 'count.cjs');
  const start = (...args) => {
    const command = [process.execPath, '--require', counter, CTX, 'graph', '--json', ...args];
    const { status, stdout, stderr } = run(root, command, { env: { TMPDIR: temporary } });
    expect([status, JSON.parse(stdout).files.length]).toEqual([0, 3]);
    return JSON.parse(stderr);
  };
  return { temporary, home: join(temporary, PRIVATE), start };
}

test('a second run compiles nothing, but for an entry that is damaged', () => {
  const { home, start } = setUp();
  expect(start().cached).toBe(0);
  expect(statSync(home).mode & 0o777).toBe(0o700);
  expect(start().compiled).toBe(0);

  const folder = join(home, readdirSync(home)[0]);
  const name = readdirSync(folder).find((each) => each.startsWith('program.'));
  const bytes = readFileSync(join(folder, name));
  bytes[bytes.length - 20] ^= 1;
  write(folder, { [name]: bytes });
  expect([start().compiled, start().compiled]).toEqual([1, 0]);
  expect(start('--untrusted').cached).toBe(0);

  chmodSync(home, 0o755);
  expect(start().cached).toBe(0);
});

test.each([
  ['a link', { [PRIVATE]: linkTo('other'), 'other/file': '' }, 0o700],
  ['in a workspace', { 'package.json': {} }, 0o700],
  ['in a folder where others may rename it', {}, 0o777],
])('nothing is kept if the private folder would be %s', (_, tree, mode) => {
  const { temporary, start } = setUp(folderWith(tree));
  chmodSync(temporary, mode);
  if (PRIVATE in tree) chmodSync(join(temporary, 'other'), 0o700);
  const before = snapshot(temporary);
  start();
  expect(snapshot(temporary)).toEqual(before);
});

test('a new build removes the code of the oldest ones', () => {
  const { home, start } = setUp();
  mkdirSync(home, { mode: 0o700 });
  for (const day of [1, 2, 3, 4, 5, 6, 7]) {
    write(home, { [`code-old${day}/entry`]: '' });
    utimesSync(join(home, `code-old${day}`), day * 86_400, day * 86_400);
  }
  start();
  expect(readdirSync(home).flatMap((name) => /old(\d)/.exec(name)?.[1] ?? [])).toEqual([
    ...'34567',
  ]);
});
