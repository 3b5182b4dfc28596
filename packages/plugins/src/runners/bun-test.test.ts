import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'its usual names, by a filter',
    { test: 'bun test src' },
    {},
    'src/a_test.ts src/b.spec.tsx other/c.test.ts',
    ['bun test test: src/a_test.ts src/b.spec.tsx', 'bun test -: other/c.test.ts'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test.each([
  [
    'what bunfig.toml preloads',
    { test: 'bun test' },
    { 'bunfig.toml': '[test]\npreload = ["./dom.ts"]', 'dom.ts': '' },
    'a.test.ts',
    ['dom.ts'],
  ],
])('loads first %s', async (_, scripts, tree, path, expected) => {
  expect(await setupOf(scripts, tree, path)).toEqual(expected);
});
