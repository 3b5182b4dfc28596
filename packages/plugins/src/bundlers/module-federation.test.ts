import { importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('a host reaches what a plugin exposes', async () => {
  const tree = {
    'cart/webpack.config.js':
      "const { ModuleFederationPlugin } = require('webpack').container; module.exports = { plugins: [new ModuleFederationPlugin({ name: 'basket', exposes: { './List': './src/Basket' } })] };",
    'host/a.js': "import('basket/List');",
  };
  expect(await importedBy('host/a.js', 'cart/src/Basket.js', tree)).toBe('cart/src/Basket.js');
});
