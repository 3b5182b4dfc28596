import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, repositoryWith, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { ECOSYSTEMS } from '../list';

/** The verdict of the project in `p`, and then of each of its test files. */
async function verdicts(
  tool,
  tests,
  output,
  { name = 'p', now = {}, old = {}, scratch = {} } = {},
) {
  const root = repositoryWith({ 'package.json': {}, ...tests });
  const { files } = await readWorkspace(root);
  write(root, { ...now, ...old });
  for (const path of Object.keys(old)) utimesSync(join(root, path), 1, 1);
  const { default: report } = await ECOSYSTEMS.find((each) => each.tool === tool).loadReport();
  const sources = Object.keys(tests);
  const held = sources.filter((path) => report.holdsTests(path, files));
  const { all, of } = report.read(
    { files, output, args: [], scratch: folderWith(scratch), startedAt: 5000 },
    { name, root: 'p', sources, tests: held },
  );
  return [all, ...held.map((path) => of(path) ?? 'unnamed')].join(' ');
}

const binary = (...lines) => {
  const ignored = lines.filter((line) => line.endsWith('ignored')).length;
  return `running ${lines.length} tests\n${lines.map((line) => `test ${line}\n`).join('')}
test result: ok. ${lines.length - ignored} passed; 0 failed; ${ignored} ignored; 0 measured; 3 filtered out\n`;
};
const RUST = '#[test]\nfn sums() {}\n';
const DOCS = binary('p/src/lib.rs - sum (line 1) ... ok');

test('Cargo: tests of one name are told apart by module and by binary', async () => {
  const tests = {
    'p/src/lib.rs': RUST,
    'p/src/tax.rs': RUST,
    'p/src/gated.rs': RUST,
    'p/tests/own.rs': 'fn main() {}',
    'p/tests/slow.rs': RUST,
    'p/tests/unbuilt.rs': RUST,
  };
  const output = `${binary('sums ... ok', 'tax::sums - should panic ... ok')}${binary('sums ... ignored')}
  Running unittests src/lib.rs (x)\n  Running tests/own.rs (x)\n  Running tests/slow.rs (x)\n`;
  expect(await verdicts('Cargo', tests, output)).toBe(
    'passed passed passed absent passed skipped absent',
  );
});

test.each([
  ['doc tests alone', '', binary() + DOCS, 'passed'],
  ['doc tests beside tests that were left out', RUST, binary() + DOCS, 'absent absent'],
  ['an ignored example', '', binary('p/src/lib.rs - (line 1) ... ignored'), 'absent'],
  ['no summary', RUST, 'Finished', 'unknown absent'],
  [
    'nextest',
    RUST,
    '  PASS [ 0.1s] p sums\n Summary [ 0.1s] 1 test run: 1 passed, 0 skipped',
    'passed passed',
  ],
])('Cargo: %s', async (_, text, output, expected) => {
  expect(await verdicts('Cargo', { 'p/src/lib.rs': text }, output)).toBe(expected);
});

test.each([
  ['--- PASS: TestA (0s)\n--- PASS: TestB (0s)\nok  \tm\t(cached)', 'passed passed passed'],
  ['--- PASS: TestA (0s)\nok  \tm\t0.1s', 'passed passed absent'],
  ['--- PASS: TestA (0s)\n  --- SKIP: TestA/x (0s)\nok  \tm\t0.1s', 'skipped skipped absent'],
  ['ok  \tm\t0.1s', 'passed passed unknown'],
  ['ok  \tm\t0.1s [no tests to run]', 'absent absent absent'],
  ['?   \tm\t[no test files]', 'absent absent absent'],
  ['DONE 2 tests, 2 skipped in 1s', 'skipped unnamed unknown'],
])('Go: %j', async (output, expected) => {
  const tests = {
    'p/a_test.go': 'func TestA(t *testing.T) {}',
    'p/b_test.go': '//go:build db\nfunc TestB(t *testing.T) {}',
    'p/main_test.go': 'func TestMain(m *testing.M) {}',
  };
  expect(await verdicts('Go', tests, output)).toBe(expected);
});

const PYTHON = {
  'p/tests/test_a.py': 'def test_x(): 1',
  'p/tests/db/test_a.py': 'def test_x(): 1',
};
test.each([
  ['Ran 0 tests in 0s\n\nOK', 'absent unknown unknown'],
  ['Ran 1 test in 0s\n\nOK', 'passed unknown unknown'],
  ['Ran 2 tests in 0s\n\nOK', 'passed unnamed unnamed'],
  ['test_x (test_a.T.test_x) ... ok\nRan 1 test in 0s\n\nOK', 'passed passed absent'],
  [
    "test_x (db.test_a.T)\nSums. ... skipped 'no'\nRan 1 test in 0s\n\nOK (skipped=1)",
    'skipped absent skipped',
  ],
  [
    'tests/test_a.py . [ 50%]\ntests/db/test_a.py s [100%]\n== 1 passed, 1 skipped in 0.1s ==',
    'passed passed skipped',
  ],
  ['== 1 failed, 1 passed in 0.1s ==', 'failed unknown unknown'],
])('Python: %j', async (output, expected) => {
  expect(await verdicts('Python', PYTHON, output)).toBe(expected);
});

test('pytest: an expected failure ran, a skipped module did not, and a mixin is not asked for', async () => {
  const xml = `<testcase classname="tests.test_a" name="test_x[>]"><skipped type="pytest.xfail"/></testcase>
<testcase classname="" name="tests.db.test_a"><skipped message="collection skipped"/></testcase>`;
  const tests = {
    ...PYTHON,
    'p/tests/base.py': 'def test_y(): 1',
    'p/x.py': 'from .base import B',
  };
  expect(await verdicts('Python', tests, '', { scratch: { 'pytest.xml': xml } })).toBe(
    'passed passed skipped unnamed',
  );
});

const JAVA = {
  'p/ATest.java': 'package x;\nclass ATest {\n@Test void a() {} }',
  'p/BIT.java': 'package x;\nclass BIT {\n@Test void a() {} }',
  'p/Base.java': 'package x;\nabstract class Base {\n@Test void a() {} }',
};
const XML = '<testcase name="a" classname="x.ATest$Inner"/>';
const goal = (artifact) => `[INFO] --- surefire:3.5:test (default-test) @ ${artifact} ---\n`;
const COUNTS = '[INFO] Tests run: 1, Failures: 0, Errors: 0, Skipped: 0';

test.each([
  [`${goal('p')}${COUNTS}, Time elapsed: 1 s -- in x.BIT\n${COUNTS}`, {}, 'passed absent passed'],
  [`${goal('q')}${COUNTS}\n${goal('p')}BUILD SUCCESS`, {}, 'absent unnamed unnamed'],
  ['', { now: { 'p/target/failsafe-reports/TEST-a.xml': XML } }, 'passed passed absent'],
  ['', { old: { 'p/target/surefire-reports/TEST-a.xml': XML } }, 'unknown unnamed unnamed'],
])('Maven: %j with %j', async (output, options, expected) => {
  expect(await verdicts('Maven', JAVA, output, options)).toBe(expected);
});

test.each([
  [':p:test', 'now', 'passed passed absent'],
  [':p:test', 'old', 'unknown unnamed unnamed'],
  [':p:test UP-TO-DATE', 'old', 'passed passed absent'],
  [':p:test FROM-CACHE', 'old', 'passed passed absent'],
  [':q:test UP-TO-DATE', 'old', 'unknown unnamed unnamed'],
  [':p:test NO-SOURCE', 'old', 'absent unnamed unnamed'],
])('Gradle: %s with results from %s', async (task, age, expected) => {
  const options = { name: ':p', [age]: { 'p/build/test-results/test/TEST-a.xml': XML } };
  expect(await verdicts('Gradle', JAVA, `> Task ${task}\n`, options)).toBe(expected);
});

const TRX = `<UnitTestResult executionId="e" testId="1" testName="A" outcome="NotExecuted" />
<UnitTest name="A" storage="x" id="1"><Execution id="e" /><TestMethod className="X.Cart" /></UnitTest>`;
test.each([
  ['Passed!  - Failed:  0, Passed:  2, Skipped:  1, Total:  3', { 'a.trx': TRX }, 'passed skipped'],
  ['Skipped! - Failed:  0, Passed:  0, Skipped:  1, Total:  1', {}, 'skipped unnamed'],
  ['Test run summary: Passed!\n  total: 1\n  failed: 0\n  succeeded: 1\n', {}, 'passed unnamed'],
  ['Test run summary: Zero tests ran\n\n  total: 0\n  succeeded: 0\n', {}, 'absent unnamed'],
  ['No test is available in X.dll.', {}, 'absent unnamed'],
  ['Build succeeded.', {}, 'unknown unnamed'],
])('.NET: %j', async (output, scratch, expected) => {
  const tests = { 'p/Tests.cs': 'namespace X;\nclass Cart {\n  [Fact] void A() {} }' };
  expect(await verdicts('.NET', tests, output, { scratch })).toBe(expected);
});

const EVENTS = [
  { type: 'suite', suite: { id: 0, path: 'test/a_test.dart' } },
  ...[1, 2].map((id) => ({ type: 'testStart', test: { id, suiteID: 0 } })),
  { type: 'testDone', testID: 1, result: 'success', hidden: true },
  { type: 'testDone', testID: 2, result: 'success', skipped: true },
];
test.each([
  ['00:01 +2 ~1: All tests passed!', [], 'passed unnamed'],
  ['00:01 +0 ~1: All tests skipped.', [], 'skipped unnamed'],
  ['No tests ran.', [], 'absent unnamed'],
  ['', EVENTS, 'skipped skipped'],
])('Dart: %j', async (output, events, expected) => {
  const scratch = { 'dart.json': events.map((event) => JSON.stringify(event)).join('\n') };
  expect(await verdicts('Dart', { 'p/test/a_test.dart': 'main() {}' }, output, { scratch })).toBe(
    expected,
  );
});

test.each([
  ['1/1 Test #1: sums .....   Passed    0.01 sec', 'passed unnamed'],
  [
    '1/1 Test #1: a_test ...***Skipped   0.01 sec\n100% tests passed, 0 tests failed out of 1',
    'skipped skipped',
  ],
  ['No tests were found!!!', 'absent unnamed'],
])('CMake: %j', async (output, expected) => {
  expect(await verdicts('CMake', { 'p/a_test.c': '' }, output)).toBe(expected);
});
