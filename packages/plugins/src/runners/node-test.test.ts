import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'its usual names',
    { test: 'node --test' },
    {},
    'a_test.js test-b.mjs test/deep/c.js d.spec.js',
    ['node --test test: a_test.js test-b.mjs test/deep/c.js'],
  ],
  [
    'a test that only imports it',
    {},
    { 'a.e2e.js': "import 'node:test';" },
    'b.test.js',
    ['node --test -: a.e2e.js'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test.each([
  [
    'what it imports',
    { test: 'node --import ./env.js --test "src/**/*.spec.ts"' },
    { 'env.js': '' },
    'src/a.spec.ts',
    ['env.js'],
  ],
])('loads first %s', async (_, scripts, tree, path, expected) => {
  expect(await setupOf(scripts, tree, path)).toEqual(expected);
});
