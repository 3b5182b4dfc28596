import { entriesOf, importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('merged aliases and module folders', async () => {
  const tree = {
    'webpack.prod.js':
      "const { merge } = require('webpack-merge'); module.exports = merge({ resolve: { alias: { b$: __dirname + '/lib/b.js' } } }, { resolve: { modules: ['src', 'node_modules'] } });",
    'a.js': "import 'b'; import 'c/d';",
  };
  expect(await importedBy('a.js', 'lib/b.js src/c/d.js', tree)).toBe('lib/b.js src/c/d.js');
});

test("the main files in the options of Nx's plugin", async () => {
  expect(
    await entriesOf('a', 'api/main.ts api/job.ts', {
      'api/rspack.config.js': `const { NxAppRspackPlugin } = require('@nx/rspack/app-plugin');
        module.exports = { plugins: [new NxAppRspackPlugin({
          main: './main.ts', additionalEntryPoints: [{ entryName: 'job', entryPath: 'api/job.ts' }],
        })] };`,
    }),
  ).toEqual(['api/job.ts: webpack entry', 'api/main.ts: webpack entry']);
});
