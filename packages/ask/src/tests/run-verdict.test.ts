import { expect, test } from 'vitest';
import { runVerdict } from './run-verdict';

const file = (verdict, name = `${verdict}.ts`, command = 'jest') => ({
  kind: 'file',
  verdict,
  name,
  command,
});
const project = (verdict, name = 'api') => ({ kind: 'project', verdict, name, command: 'go test' });
const command = (verdict, name, cause) => ({ kind: 'command', verdict, name, cause });

function outcome(findings, options = {}) {
  const { isPassed, lines } = runVerdict(findings, options);
  return [isPassed, lines.at(-1)];
}
const details = (...findings) => runVerdict(findings, {}).lines.slice(0, -1);

test.each([
  ['passed skipped unknown absent failed', 'Not passed: a test or its command failed.'],
  ['passed skipped unknown absent', 'Not passed: 1 test file did not run.'],
  ['passed skipped unknown', 'Not passed: no report shows that 1 test file ran.'],
  [
    'passed skipped',
    'Not passed: nothing failed, but 1 test file skipped in full. --allow-skipped accepts that.',
  ],
])('of %s, the last fails the run', (verdicts, line) => {
  expect(outcome(verdicts.split(' ').map((verdict) => file(verdict)))).toEqual([false, line]);
});

test.each([
  [[file('passed'), file('unreported')], '1 test file ran and passed.'],
  [[project('passed')], 'The tests of 1 project ran and passed.'],
  [
    [file('passed', 'a'), file('passed', 'b'), file('passed', 'b', 'vitest'), project('passed')],
    '2 test files and the tests of 1 project ran and passed.',
  ],
])('a pass counts each file and project once: %#', (findings, line) => {
  expect(outcome(findings, { failIfNone: true })).toEqual([true, line]);
});

test('--allow-skipped accepts a skipped file, and none that did not run', () => {
  const allowed = (...verdicts) =>
    outcome(
      verdicts.map((each) => file(each)),
      { allowSkipped: true },
    );
  expect(allowed('passed', 'skipped')).toEqual([
    true,
    '1 test file ran and passed. --allow-skipped accepts 1 test file skipped in full.',
  ]);
  expect(allowed('skipped')).toEqual([
    true,
    expect.stringMatching(/^No test ran.* accepts 1 test file/),
  ]);
  expect([allowed('absent')[0], allowed('unknown')[0]]).toEqual([false, false]);
});

test('a run without a test passes, unless --fail-if-none is given', () => {
  const none = 'No test ran, so none is known to pass.';
  expect(outcome([])).toEqual([true, `${none} With --fail-if-none, that is a failure.`]);
  expect(outcome([], { failIfNone: true })).toEqual([
    false,
    `${none} --fail-if-none makes that a failure.`,
  ]);
});

test('only a script without a report leaves it open whether a test ran', () => {
  const ended = command('passed', 'make');
  expect(outcome([ended])[1]).toMatch(/^No test ran,/);
  expect(outcome([ended, command('unreported', 'make test')])[1]).toMatch(
    /^No test is known to have run,/,
  );
});

test.each([
  [file('failed', 'a.ts'), 'failed: a.ts, under "jest".'],
  [file('skipped', 'a.ts'), 'skipped in full: a.ts, under "jest".'],
  [file('unreported', 'a.ts'), 'not named in the report: a.ts, under "jest".'],
  [
    file('unknown', 'a.ts'),
    'not known to have run: a.ts. "jest" ended well, but gave no report of what it ran.',
  ],
  [{ kind: 'file', verdict: 'absent', name: 'a.ts' }, 'did not run: a.ts, for lack of a command.'],
  [project('absent'), 'did not run: the tests of api, under "go test".'],
  [command('failed', 'make'), 'failed: make'],
  [command('failed', 'make', 'ENOENT'), 'failed: make could not be started (ENOENT).'],
  [command('unreported', 'make'), '"make" ended well, with no report of which tests ran.'],
])('what did not pass gets a line: %j', (finding, line) => {
  expect(details(file('passed'), finding)).toEqual([line]);
});

test('files share a line if they share a verdict and a command, and commands never do', () => {
  const unrun = (name) => ({ kind: 'file', verdict: 'absent', name });
  expect(
    details(
      ...['a', 'b', 'a'].map((name) => file('failed', name)),
      file('failed', 'c', 'vitest'),
      unrun('d'),
      unrun('e'),
      command('failed', 'make'),
      command('failed', 'just'),
    ),
  ).toEqual([
    'failed: a, b, under "jest".',
    'failed: c, under "vitest".',
    'did not run: d, e, for lack of a command.',
    'failed: make',
    'failed: just',
  ]);
});
