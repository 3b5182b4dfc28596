import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinPath } from './paths';

test('the shortcut in joinPath agrees with Node', () => {
  const path = fc
    .array(fc.constantFrom('a', '.b', '..', '.', ''), { maxLength: 4 })
    .map((parts) => parts.join('/'));
  fc.assert(
    fc.property(path, path, (a, b) => {
      expect(joinPath(a, b)).toBe(posix.join(a, b).replace(/\/$/, ''));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
