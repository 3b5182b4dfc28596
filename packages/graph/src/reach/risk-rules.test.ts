/** The numbers are spelt out, as `docs/risk.md` has them, so that a changed threshold fails here. */

import { expect, test } from 'vitest';
import { compareLevels, isHiddenBy, riskOf, scaleFor } from './risk';

const NOBODY = { files: 0, foreignFiles: 0, names: 0, projects: 0, projectsRunning: 0 };
const risk = (users, rest = {}, scale = undefined) =>
  riskOf({ users: { ...NOBODY, ...users }, outside: [], facts: [], ...rest }, scale);

test.each([
  [{ files: 1, names: 1 }, 1, 'low'],
  [{ files: 2, names: 2 }, 1, 'medium'],
  [{ projects: 1 }, 1, 'medium'],
  [{ files: 3, names: 9 }, 1, 'medium'],
  [{ files: 3, names: 10 }, 1, 'high'],
  [{ files: 2, names: 10 }, 1, 'medium'],
  [{ files: 3, names: 5, foreignFiles: 2 }, 1, 'medium'],
  [{ files: 3, names: 6, foreignFiles: 2 }, 1, 'high'],
  [{ projects: 3, projectsRunning: 2 }, 1, 'medium'],
  [{ projects: 3, projectsRunning: 3 }, 1, 'high'],
  [{ files: 3, names: 19 }, 2, 'medium'],
  [{ files: 3, names: 20 }, 2, 'high'],
  [{ projects: 6, projectsRunning: 5 }, 2, 'medium'],
  [{ projects: 6, projectsRunning: 6 }, 2, 'high'],
])('the users %j at the scale %i make for %s', (users, scale, level) => {
  expect(risk(users, {}, scale).level).toBe(level);
});

test.each([
  [200, 50, 1],
  [200, 51, 2],
  [199, 199, 1],
])('of %i sources with %i just high, the scale is %i', (total, high, scale) => {
  const users = (_, i) => ({ ...NOBODY, files: 3, names: i < high ? 10 : 9 });
  expect(scaleFor(Array.from({ length: total }, users))).toBe(scale);
});

test('the reasons are the users if there are any, then uses from outside, then facts', () => {
  const [outside, facts] = [[{ kind: 'published' }], [{ kind: 'untested' }]];
  expect(risk({}, { outside, facts })).toEqual({
    level: 'medium',
    reasons: [...outside, ...facts],
  });
  expect(risk({ files: 1, foreignFiles: 1, names: 4, projects: 1 }, { facts }).reasons).toEqual([
    { kind: 'users', files: 1, foreignFiles: 1, names: 4, projects: 1 },
    ...facts,
  ]);
});

test('hidden users make only what would be low unknown, and are a reason only then', () => {
  const [unknown, medium] = [1, 2].map((files) => risk({ files }, { hidden: 'unparsed' }));
  expect([unknown.level, medium.level]).toEqual(['unknown', 'medium']);
  expect([
    isHiddenBy(unknown, 'unparsed'),
    isHiddenBy(unknown, 'skipped-here'),
    isHiddenBy(medium, 'unparsed'),
  ]).toEqual([true, false, false]);
});

test('an unknown risk sorts between medium and low', () => {
  expect(['low', 'medium', 'unknown', 'high'].sort(compareLevels)).toEqual([
    'high',
    'medium',
    'unknown',
    'low',
  ]);
});
