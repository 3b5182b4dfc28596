import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CTX, environment, folderWith, monorepo, repositoryWith, run } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

/** Runs `ctx tests` with scripts that stand in for other tools. */
function tested(tree, programs, ...args) {
  const bin = folderWith(
    Object.fromEntries(
      Object.entries(programs).map(([name, code]) => [name, `#!${process.execPath}\n${code}`]),
    ),
  );
  for (const name of Object.keys(programs)) chmodSync(join(bin, name), 0o755);
  const outcome = run(repositoryWith(tree), [process.execPath, CTX, 'tests', ...args], {
    env: { PATH: [bin, environment().PATH].join(delimiter) },
  });
  return { ...outcome, last: outcome.stderr.trimEnd().split('\n').at(-1) };
}
const prints = (text, code = 0) =>
  `console.log(${JSON.stringify(text)}); process.exitCode = ${code};`;

const GO = {
  'go.mod': 'module m\n',
  'm.go': 'package m\n',
  'm_test.go': 'package m\nfunc TestA(t *testing.T) {}\n',
  'db_test.go': 'package m\nfunc TestDb(t *testing.T) {}\n',
};
const SOME = '--- PASS: TestA (0s)\n--- SKIP: TestDb (0s)\nok  \tm\t0.1s';
const SKIPS = '--- SKIP: TestA (0s)\nok  \tm\t0.1s';

test.each([
  [SOME, ['m.go', '--fail-if-none'], 0, /^The tests of 1 project ran and passed\.$/],
  [SOME, ['db_test.go'], 1, /1 test file skipped in full\. --allow-skipped/],
  [SOME, ['db_test.go', '--allow-skipped'], 0, /ran and passed\. --allow-skipped accepts 1 test/],
  [SKIPS, ['m.go', '--allow-skipped'], 0, /^No test ran.*With --fail-if-none/],
  [SKIPS, ['m.go', '--allow-skipped', '--fail-if-none'], 1, /--fail-if-none makes/],
  ['--- PASS: TestA (0s)\nok  \tm\t0.1s', ['db_test.go', '--allow-skipped'], 1, /file did not run/],
  ['?   \tm\t[no test files]', ['m.go'], 1, /the tests of 1 project did not run/],
  ['FAIL\tm\t0.1s', ['m.go'], 1, /a test or its command failed/],
  ['', ['m.go'], 1, /no report shows/],
])('where the tool prints %j, %j exits %i', (output, args, status, last) => {
  expect(tested(GO, { go: prints(output) }, ...args, '--run')).toMatchObject({
    status,
    last: expect.stringMatching(last),
  });
});

test('output is passed on, less what only our flag made the tool print', () => {
  const go = `if (process.argv.includes('-v')) { ${prints(SOME)} }`;
  const { stdout } = tested(GO, { go }, 'm.go', '--run');
  expect(stdout).toMatch(/\.\.\.\nok {2}\tm\t0.1s\n$/);
  const failing = prints('=== RUN   TestA\n  wrong sum\n--- FAIL: TestA (0s)', 1);
  expect(tested(GO, { go: failing }, 'm.go', '--run').stdout).toContain(
    '...\n  wrong sum\n--- FAIL',
  );
  const json = tested(GO, { go }, 'm.go', '--run', '--json');
  expect([JSON.parse(json.stdout).version, json.stderr.includes('ok  ')]).toEqual([1, true]);
});

test('a test that needs a build tag has to run only under the command with that tag', () => {
  const tree = { ...GO, 'db_test.go': `//go:build db\n\n${GO['db_test.go']}` };
  const go = `if (process.argv.some((word) => word.includes('tags'))) console.log('--- PASS: TestDb (0s)');
${prints('--- PASS: TestA (0s)\nok  \tm\t0.1s')}`;
  expect(tested(tree, { go }, 'db_test.go', '--run').status).toBe(0);
});

test('a dependent without test files is no failure, and one that ran none of its own is', () => {
  const tree = {
    'Cargo.toml': '[workspace]\nmembers = ["a", "b"]\n',
    'a/Cargo.toml': '[package]\nname = "a"\n',
    'a/src/lib.rs': '#[test]\nfn sums() {}\n',
    'b/Cargo.toml': '[package]\nname = "b"\n[dependencies]\na = { path = "../a" }\n',
    'b/src/lib.rs': '',
  };
  const cargo = `if (process.argv.includes('a')) { ${prints('running 1 test\ntest sums ... ok\ntest result: ok. 1 passed')} }
else { ${prints('running 0 tests\ntest result: ok. 0 passed')} }`;
  expect(tested(tree, { cargo }, 'a/src/lib.rs', '--run').status).toBe(0);
  const more = { ...tree, 'b/tests/pay.rs': '#[test]\nfn pays() {}\n' };
  expect(tested(more, { cargo }, 'a/src/lib.rs', '--run')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('did not run: the tests of b,'),
  });
});

test.each([
  ['1 skipped in 0.1s', 5, 0],
  ['no tests ran in 0.1s', 5, 1],
  ['1 passed in 0.1s', 1, 1],
])('where pytest prints %j and exits %i, --allow-skipped exits %i', (output, code, status) => {
  const tree = { 'pyproject.toml': '[project]\nname = "p"\n', 'test_a.py': 'def test_a(): 1\n' };
  const programs = { python3: prints(output, code) };
  expect(tested(tree, programs, 'p', '--run', '--allow-skipped').status).toBe(status);
});

test.each([
  ['ok  \tm\t0.1s', 0],
  ['m:test: ok  \tm\t0.1s', 0],
  ['ok  \tm\t0.1s [no tests to run]', 1],
])('a script around the tool that prints %j exits %i', (output, status) => {
  const tree = { ...GO, 'package.json': { name: 'm', scripts: { test: 'go test ./...' } } };
  const { status: actual, stderr } = tested(tree, { go: prints(output) }, 'm.go', '--run');
  expect([actual, stderr.includes('$ npm run test')]).toEqual([status, true]);
});

test('a script of a project without test files does not count as tests having run', () => {
  const tree = monorepo({ a: { scripts: { test: 'check' } } }, { 'packages/a/src/index.ts': '' });
  const last = expect.stringMatching(/^No test is known to have run.*--fail-if-none/);
  expect(tested(tree, { check: '' }, 'a', '--run')).toMatchObject({ status: 0, last });
  expect(tested(tree, { check: '' }, 'a', '--run', '--fail-if-none')).toMatchObject({
    status: 1,
    last,
  });
});

test('a changed test for which no command is known did not run', () => {
  const tree = { 'package.json': {}, 'gem/a.rb': '', 'gem/a_spec.rb': '' };
  expect(tested(tree, {}, 'gem/a_spec.rb', '--run').stderr).toContain('for lack of a command');
  expect(tested(tree, {}, 'gem/a.rb', '--run').status).toBe(0);
});

test.each(['--allow-skipped', '--fail-if-none'])('%s needs --run', (flag) => {
  expect(tested(GO, {}, 'm.go', flag)).toMatchObject({
    status: 2,
    last: expect.stringContaining('Add --run'),
  });
});
