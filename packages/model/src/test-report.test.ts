import { expect, test } from 'vitest';
import { verdictOfAll } from './test-report';

test.each([
  [['skipped', 'unknown', 'passed', 'failed'], 'failed'],
  [['skipped', 'unknown', 'passed'], 'passed'],
  [['absent', 'skipped', 'unknown'], 'unknown'],
  [['absent', 'skipped', undefined], 'skipped'],
  [[undefined], 'absent'],
  [[], 'absent'],
])('tests that are %j are %s together', (verdicts, verdict) => {
  expect(verdictOfAll(verdicts)).toBe(verdict);
});
