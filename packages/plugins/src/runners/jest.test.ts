import { graphOf, importsOf, setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'its usual names',
    { test: 'jest' },
    {},
    '__tests__/a.js b.spec.ts test.js c.e2e.js',
    ['Jest test: __tests__/a.js b.spec.ts test.js'],
  ],
  [
    'by globs in order, less what it ignores',
    { test: 'jest' },
    {
      'jest.config.js':
        "module.exports = { testMatch: ['<rootDir>/**/*.jest.js', '!**/no/**'], testPathIgnorePatterns: ['<rootDir>/old/'] };",
    },
    'a.jest.js no/b.jest.js old/c.jest.js',
    ['Jest test: a.jest.js'],
  ],
  [
    'the config whose path the manifest holds',
    { test: 'jest' },
    {
      'package.json': { name: 'a', scripts: { test: 'jest' }, jest: './tools/unit.json' },
      'tools/unit.json': { rootDir: '../src', testRegex: 'check.js$' },
    },
    'src/a.check.js b.check.js',
    ['Jest test: src/a.check.js'],
  ],
  [
    'a second config that a script names',
    { test: 'jest', e2e: 'yarn test --config test/e2e.json' },
    { 'jest.config.json': { roots: ['src'] }, 'test/e2e.json': { testRegex: '.e2e-spec.js$' } },
    'src/a.spec.js test/b.e2e-spec.js',
    ['Jest test: src/a.spec.js', 'Jest e2e: test/b.e2e-spec.js'],
  ],
  [
    'through the wrapper of Next.js',
    { test: 'jest' },
    {
      'jest.config.js':
        "const create = require('next/jest')({ dir: './' });\nconst config = { testMatch: ['**/*.unit.js'] };\nmodule.exports = create(config);",
    },
    'a.unit.js b.test.js',
    ['Jest test: a.unit.js'],
  ],
  [
    'its projects',
    { test: 'jest --selectProjects a' },
    {
      'jest.config.js': "module.exports = { projects: ['<rootDir>/libs/*'] };",
      'libs/a/jest.config.js': "module.exports = { displayName: 'a' };",
      'libs/b/package.json': {},
    },
    'libs/a/a.test.js libs/b/b.test.js',
    ['Jest test: libs/a/a.test.js'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test.each([
  [
    "a preset's files and its own environment",
    { test: 'jest' },
    {
      'jest.config.js':
        "module.exports = { preset: './kit', testEnvironment: '<rootDir>/env.js' };",
      'kit/jest-preset.js': "module.exports = { setupFiles: [require.resolve('./a')] };",
      'kit/a.js': '',
      'env.js': '',
    },
    'x.test.js',
    ['env.js', 'kit/a.js'],
  ],
])('loads first %s', async (_, scripts, tree, path, expected) => {
  expect(await setupOf(scripts, tree, path)).toEqual(expected);
});

test('a mapped name leads to its file, and a stub hides no real one', async () => {
  const graph = await graphOf({
    'package.json': { scripts: { test: 'jest' }, dependencies: { axios: '1' } },
    'jest.config.js':
      "module.exports = { moduleNameMapper: { '^@libs/(.*)$': '<rootDir>/libs/$1/src', '^axios$': '<rootDir>/stub.js', '\\\\.css$': '<rootDir>/stub.js' } };",
    'libs/db/src/index.js': '',
    'stub.js': '',
    'a.test.js': "require('@libs/db'); require('axios'); require('theme/a.css');",
  });
  expect(importsOf(graph, 'a.test.js')).toEqual(['libs/db/src/index.js']);
});

test.each([
  ['^29.7.0', 'a.test.js'],
  ['^30.0.0', 'a.test.js b.test.mjs'],
])('Jest %s takes %s', async (jest, paths) => {
  const manifest = { name: 'solo', scripts: { test: 'jest' }, devDependencies: { jest } };
  expect(await suitesOf({}, { 'package.json': manifest }, 'a.test.js b.test.mjs')).toEqual([
    `Jest test: ${paths}`,
  ]);
});
