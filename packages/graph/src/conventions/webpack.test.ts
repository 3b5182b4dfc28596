import { expect, test } from 'vitest';
import { importedBy } from '../__tests__/graphs';

test('merged aliases and module folders', async () => {
  const tree = {
    'webpack.prod.js':
      "const { merge } = require('webpack-merge'); module.exports = merge({ resolve: { alias: { b$: __dirname + '/lib/b.js' } } }, { resolve: { modules: ['src', 'node_modules'] } });",
    'a.js': "import 'b'; import 'c/d';",
  };
  expect(await importedBy('a.js', 'lib/b.js src/c/d.js', tree)).toBe('lib/b.js src/c/d.js');
});
