import { graphOf, usesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'vite.config.js',
    "export default { resolve: { alias: { theme: process.env.DARK ? './dark.js' : './light.js' } } };",
  ],
  [
    'vite.config.js',
    "export default defineConfig(({ mode }) => ({ resolve: { alias: { theme: mode !== 'night' ? './light.js' : './dark.js' } } }));",
  ],
  [
    'next.config.js',
    "module.exports = { webpack(config, { isServer }) { config.resolve.alias.theme = './light.js'; if (isServer) config.resolve.alias.theme = './dark.js'; return config; } };",
  ],
])('both targets of an alias count, in %s: %s', async (name, config) => {
  const graph = await graphOf({
    [name]: `import { defineConfig } from 'vite'; ${config}`,
    'a.js': "import { ink } from 'theme';",
    'dark.js': 'export const ink = 1;',
    'light.js': 'export const ink = 2;',
  });
  expect(usesOf(graph, 'a.js')).toEqual(['dark.js#ink', 'light.js#ink']);
});

test.each([
  ["process.env.THEME === 'dark'", ['dark.js#ink', 'light.js#ink']],
  ['false', ['light.js#ink']],
])('an alias that overrides the compiler if %s', async (condition, uses) => {
  const graph = await graphOf({
    'tsconfig.json': { compilerOptions: { paths: { theme: ['./light.js'] } } },
    'webpack.config.js': `module.exports = { resolve: { alias: { ...(${condition} && { theme: './dark.js' }) } } };`,
    'a.js': "import { ink } from 'theme';",
    'dark.js': 'export const ink = 1;',
    'light.js': 'export const ink = 2;',
  });
  expect(usesOf(graph, 'a.js')).toEqual(uses);
});
