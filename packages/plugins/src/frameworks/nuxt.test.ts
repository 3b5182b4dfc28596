import { entriesOf, importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('pages and handlers', async () => {
  expect(
    await entriesOf(
      'nuxt',
      'nuxt.config.ts app/pages/cart/index.vue app/layouts/default.vue server/api/pay.post.ts',
      {},
    ),
  ).toEqual([
    'app/layouts/default.vue: Nuxt layout',
    'app/pages/cart/index.vue: Nuxt page /cart in app/layouts/default.vue',
    'server/api/pay.post.ts: Nuxt route /api/pay',
  ]);
});

test('what a file uses without importing it, and not its own names', async () => {
  const tree = {
    'nuxt.config.ts': '',
    'app/utils/money.ts': 'export const round = 1;',
    'app/utils/own.ts': 'export const total = 1, key = 1;',
    'app/app.vue':
      '<script setup>const total = { key: round.key };</script><template><lazy-base-form-input /></template>',
  };
  expect(
    await importedBy(
      'app/app.vue',
      'app/components/base/form/FormInput.vue app/components/Unused.vue',
      tree,
    ),
  ).toBe('app/components/base/form/FormInput.vue app/utils/money.ts');
});

test("a layer's parts, the server's helpers and content components", async () => {
  const tree = {
    'nuxt.config.ts': "export default { extends: ['./base'] };",
    'base/nuxt.config.ts': '',
    'layers/x/nuxt.config.ts': "export default { $meta: { name: 'extra' } };",
    'base/composables/useFoo.ts': 'export const useFoo = 1;',
    'server/utils/help.ts': 'export function helper() {}',
    'server/api/a.get.ts': 'defineEventHandler(() => helper());',
    'app/app.vue':
      "<script setup>import '#layers/extra/style.css'; useFoo();</script><template><LazyFoo /><SubCard /></template>",
  };
  const others =
    'layers/x/app/components/Foo.vue layers/x/style.css app/components/content/sub/SubCard.vue';
  expect(await importedBy('app/app.vue', others, tree)).toBe(
    'app/components/content/sub/SubCard.vue base/composables/useFoo.ts layers/x/app/components/Foo.vue layers/x/style.css',
  );
  expect(await importedBy('server/api/a.get.ts', others, tree)).toBe('server/utils/help.ts');
});
