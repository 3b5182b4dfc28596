import { importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('components and functions of the folders that its plugins name', async () => {
  const tree = {
    'package.json': { devDependencies: { 'unplugin-auto-import': '1' } },
    'vite.config.ts':
      "import C from 'unplugin-vue-components/vite'; import A from 'unplugin-auto-import/vite'; export default { plugins: [C({ dirs: 'src/parts', directoryAsNamespace: true }), A({ dirs: ['src/use/**'] })] };",
    'src/use/cart.ts': 'export const useCart = 1;',
    'src/App.vue': '<template><ShopTag :a="useCart" /></template>',
  };
  expect(await importedBy('src/App.vue', 'src/parts/shop/Tag.vue', tree)).toBe(
    'src/parts/shop/Tag.vue src/use/cart.ts',
  );
});
