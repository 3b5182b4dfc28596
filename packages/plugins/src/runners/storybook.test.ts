import { setupOf, suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const SCRIPTS = { test: 'vitest run' };
const configWith = (options) => ({
  'vitest.config.ts': `import path from 'node:path';
import { storybookTest } from '@storybook/addon-vitest/vitest-plugin';
export default { plugins: [await storybookTest(${options})], test: { include: ['**/*.test.ts'], setupFiles: 'boot.ts' } };`,
});

test.each([
  ["['../src/**/*.mdx', '../src/**/*.stories.@(ts|tsx)']", 'src/a.stories.tsx'],
  ["[{ directory: '../old' }]", 'old/b.stories.js'],
  ["async (list) => [...list, { directory: '../src', files: '*.demo.ts' }]", 'src/c.demo.ts'],
])('stories of %s replace what the project includes', async (stories, expected) => {
  const tree = {
    ...configWith(''),
    '.storybook/main.ts': `export default { stories: ${stories} };`,
    'src/intro.mdx': '# Intro',
  };
  expect(
    await suitesOf(SCRIPTS, tree, 'src/a.stories.tsx old/b.stories.js src/c.demo.ts src/d.test.ts'),
  ).toEqual([`Vitest test: ${expected}`]);
});

test('a story loads the preview first, and setup files from beside its Storybook', async () => {
  const tree = {
    ...configWith("{ configDir: path.join(import.meta.dirname, 'ui/book') }"),
    'ui/book/main.js': "module.exports = { stories: ['../*.stories.js'] };",
    'ui/book/preview.tsx': '',
    'ui/boot.ts': '',
  };
  expect(await setupOf(SCRIPTS, tree, 'ui/a.stories.js')).toEqual([
    'ui/book/preview.tsx',
    'ui/boot.ts',
  ]);
});

test('without the plugin, a story is no test', async () => {
  const tree = { '.storybook/main.js': "export default { stories: ['../*.stories.js'] };" };
  expect(await suitesOf(SCRIPTS, tree, 'a.stories.js b.test.js')).toEqual([
    'Vitest test: b.test.js',
  ]);
});
