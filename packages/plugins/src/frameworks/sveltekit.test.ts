import { entriesOf, importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('pages, endpoints, layouts and hooks', async () => {
  expect(
    await entriesOf(
      '@sveltejs/kit',
      'src/routes/(app)/+layout.svelte src/routes/(app)/cart/+page.server.ts src/routes/pay/+server.ts src/hooks.server.ts',
      {},
    ),
  ).toEqual([
    'src/hooks.server.ts: SvelteKit hooks',
    'src/routes/(app)/+layout.svelte: SvelteKit layout /',
    'src/routes/(app)/cart/+page.server.ts: SvelteKit page /cart in src/routes/(app)/+layout.svelte src/hooks.server.ts',
    'src/routes/pay/+server.ts: SvelteKit endpoint /pay in src/hooks.server.ts',
  ]);
});

test('its aliases, with and without a star', async () => {
  const tree = {
    'svelte.config.js':
      "const config = { kit: { alias: { '$parts/*': './src/parts/*' } } }; export default config;",
    'a.ts': "import '$parts/b'; import '$lib/c';",
  };
  expect(await importedBy('a.ts', 'src/lib/c.ts src/parts/b.ts', tree)).toBe(
    'src/lib/c.ts src/parts/b.ts',
  );
});
