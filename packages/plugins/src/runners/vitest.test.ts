import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'its usual names',
    { test: 'vitest' },
    {},
    'a.test.ts b.spec.jsx c.e2e.ts',
    ['Vitest test: a.test.ts b.spec.jsx'],
  ],
  [
    'what a merged base includes',
    { test: 'vitest run' },
    {
      'base.ts':
        "import { configDefaults } from 'vitest/config';\nexport const base = (dir) => ({ test: { include: [`${dir}/**/*.check.ts`], exclude: [...configDefaults.exclude, '**/old/**'] } });",
      'vitest.config.ts':
        "import { defineConfig, mergeConfig } from 'vitest/config';\nimport { base } from './base';\nexport default mergeConfig(base('src'), defineConfig(() => ({ test: { include: ['more/*.ts'] } })));",
    },
    'src/a.check.ts src/old/b.check.ts more/c.ts',
    ['Vitest test: more/c.ts src/a.check.ts'],
  ],
  [
    'by the variables that each script sets',
    { test: 'vitest run', slow: 'SLOW=1 vitest run' },
    {
      'vite.config.js':
        "export default { test: { include: [process.env.SLOW ? 'slow/*' : 'fast/*'] } };",
    },
    'fast/a.js slow/b.js',
    ['Vitest test: fast/a.js', 'Vitest slow: slow/b.js'],
  ],
  [
    'the projects that a script names',
    { unit: 'vitest --project unit', all: 'vitest' },
    {
      'vitest.config.js':
        "export default { test: { projects: ['libs/*', { test: { name: 'unit', include: ['unit/*'] } }] } };",
      'libs/a/vitest.config.js': "export default { test: { dir: 'spec' } };",
    },
    'unit/a.js libs/a/spec/b.test.js libs/b/c.test.js',
    ['Vitest unit: unit/a.js', 'Vitest all: libs/a/spec/b.test.js libs/b/c.test.js unit/a.js'],
  ],
  [
    'source that holds tests',
    { test: 'vitest' },
    {
      'vitest.config.js': "export default { test: { includeSource: ['src/*'] } };",
      'src/a.js': 'if (import.meta.vitest) {}',
      'src/b.js': '',
    },
    'c.test.js',
    ['Vitest test: c.test.js src/a.js'],
  ],
  [
    'all that is named like a test, where its config cannot be read',
    { test: 'vitest' },
    {
      'vitest.config.js':
        "import { globSync } from 'glob';\nexport default { test: { include: globSync('x') } };",
    },
    'a.test.js b.e2e.js',
    ['Vitest test: a.test.js b.e2e.js'],
  ],
  [
    'what Nx hides from itself',
    { test: 'vitest' },
    { 'nx.json': {}, '.nxignore': '*.spec.ts' },
    'a.spec.ts',
    ['Vitest test: a.spec.ts'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test.each([
  [
    'setup files by any spelling',
    { test: 'vitest -c config/unit.ts' },
    {
      'config/unit.ts':
        "import { fileURLToPath } from 'node:url';\nexport default { test: { setupFiles: [fileURLToPath(new URL('./a.ts', import.meta.url))], globalSetup: './b' } };",
      'config/a.ts': '',
      'b.ts': '',
    },
    'x.test.ts',
    ['b.ts', 'config/a.ts'],
  ],
])('loads first %s', async (_, scripts, tree, path, expected) => {
  expect(await setupOf(scripts, tree, path)).toEqual(expected);
});

test('globs that cannot be read take whatever declares tests, but not those of AVA', async () => {
  const config = `import { globSync } from 'node:fs';
export default { test: { projects: [
  { test: { name: 'db', include: globSync('src/__tests__/*.servertest.ts').filter(isSlow) } },
  { test: { name: 'e2e', include: ['src/**/*.servertest.ts'], exclude: ['src/__tests__/**'] } },
] } };`;
  expect(
    await suitesOf(
      { test: 'vitest run' },
      {
        'vitest.config.ts': config,
        'src/__tests__/helper.ts': 'export const a = 1;',
        'server/b.spec.ts':
          "import test from 'ava'; import { mock } from 'node:test'; test('b', () => {});",
      },
      'src/__tests__/a.servertest.ts',
    ),
  ).toEqual(['Vitest test: src/__tests__/a.servertest.ts', 'AVA -: server/b.spec.ts']);
});

test.each([
  ['^3.2.0', 'a.test.ts'],
  ['^4.0.0', 'a.test.ts cypress/b.test.ts'],
])('Vitest %s takes %s', async (vitest, expected) => {
  const manifest = { scripts: { test: 'vitest' }, devDependencies: { vitest } };
  expect(await suitesOf({}, { 'package.json': manifest }, 'a.test.ts cypress/b.test.ts')).toEqual([
    `Vitest test: ${expected}`,
  ]);
});
