import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinPath, leavesWorkspace, relativePath, toWorkspacePath } from './paths';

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

test('relativePath agrees with Node', () => {
  const path = fc
    .array(fc.constantFrom('a', 'ab'), { maxLength: 3 })
    .map((parts) => parts.join('/') || '.');
  fc.assert(
    fc.property(path, path, (from, to) => {
      expect(relativePath(from, to)).toBe(posix.relative(`/${from}`, `/${to}`));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['C:\\repo\\packages\\é b\\a.ts', 'packages/é b/a.ts', false],
  ['c:/repo/packages/a.ts', 'packages/a.ts', false],
  ['C:\\repo\\', '.', false],
  ['C:\\repo2\\a.ts', '../repo2/a.ts', true],
  ['D:\\a.ts', 'D:/a.ts', true],
  ['\\\\server\\share\\a.ts', '//server/share/a.ts', true],
])('on Windows, %s is %s', (absolute, path, isOutside) => {
  expect(toWorkspacePath('C:\\repo', absolute, win32)).toBe(path);
  expect(leavesWorkspace(path)).toBe(isOutside);
});
