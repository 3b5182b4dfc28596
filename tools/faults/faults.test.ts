import { join } from 'node:path';
import { git, monorepo, read, REPOSITORY, repositoryWith, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { faultsIn } from './functions';

const tryFaults = (root, ...args) =>
  run(REPOSITORY, [
    process.execPath,
    '--import=tsx',
    join(import.meta.dirname, 'main.ts'),
    root,
    ...args,
  ]);

const PRICE = 'packages/till/src/price.js';
const SOURCE = 'exports.net = net;\nfunction net(n) { return n; }\nconst spare = () => 0;\n';
const till = (script) =>
  repositoryWith(
    monorepo(
      { till: { main: 'src/price.js', scripts: { test: script } } },
      {
        [PRICE]: SOURCE,
        'packages/till/src/price.test.js':
          "const { net } = require('./price');\nrequire('node:test')('net', () => { net(1); });",
      },
    ),
  );
const WHOLE = ['--whole', 'node --test packages/till/src/price.test.js'];

test('each source of commands catches a fault, and an untested function is passed over', () => {
  const root = till('node --test');
  const { status, stdout } = tryFaults(root, ...WHOLE);
  expect(stdout).toContain('spare: the whole suite passes');
  expect(stdout).toContain('AGENTS.md: 1 caught\nINDEX.md: 1 caught\nctx tests: 1 caught');
  expect([status, git(root, 'status', '--porcelain')]).toEqual([0, '']);
});

test('a command that passes on broken code fails the trial', () => {
  const { status, stdout } = tryFaults(till('node --test || node -e 0'), ...WHOLE);
  expect(stdout).toContain('AGENTS.md: missed: npm run test -w till');
  expect(status).toBe(1);
});

test('the file is put back when the trial is stopped', () => {
  const root = till('node --test');
  const { status } = tryFaults(root, '--whole', `! grep -q injected ${PRICE} || kill $PPID`);
  expect([status, read(root, PRICE)]).toEqual([143, SOURCE]);
});

test('a checkout with changes is refused', () => {
  const root = till('node --test');
  write(root, { [PRICE]: '// mine' });
  expect(tryFaults(root)).toMatchObject({ status: 2, stderr: expect.stringContaining(PRICE) });
  expect(read(root, PRICE)).toBe('// mine');
});

test.each([
  [
    'a.ts',
    'const é = (): object => ({});',
    'const é = (): object => { if (Date.now() > 0) throw new Error("injected fault"); return (({})); };',
  ],
  [
    'a.rs',
    'fn a();\nconst fn b() {}\npub fn c(x: [u8; 2]) {}\n#[cfg(test)]\nmod t {\n fn d() {}\n}',
    'pub fn c(x: [u8; 2]) { if true { panic!("injected fault"); }}',
  ],
  [
    'a.go',
    'func (t *T) A(x struct{}) interface{} {\n}',
    'interface{} { if true { panic("injected fault") };\n}',
  ],
  [
    'a.py',
    'def a(): ...\ndef b(\n  x: int,\n) -> int:\n  """One.\n\n  Two."""\n\n  return x\n',
    'Two."""\n  if True: raise RuntimeError("injected fault")\n\n  return x',
  ],
])('the fault opens the body of a function in %s', (path, text, expected) => {
  expect(faultsIn(path, text).map(({ broken }) => broken())).toEqual([
    expect.stringContaining(expected),
  ]);
});
