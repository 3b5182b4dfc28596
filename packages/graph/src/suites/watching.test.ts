import { expect, test } from 'vitest';
import { watches } from './watching';

test.each([
  ['cypress open --e2e', true],
  ['cypress run --e2e', false],
])('whether `%s` never ends: %s', (command, expected) => {
  expect(watches('e2e', { e2e: { command } })).toBe(expected);
});
