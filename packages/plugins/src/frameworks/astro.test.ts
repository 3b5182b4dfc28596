import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('pages and middleware', async () => {
  expect(
    await entriesOf(
      'astro',
      'astro.config.mjs src/pages/blog/[id].astro src/pages/_own.astro src/middleware.ts',
      {},
    ),
  ).toEqual([
    'src/middleware.ts: Astro middleware',
    'src/pages/blog/[id].astro: Astro page /blog/[id] in src/middleware.ts',
  ]);
});
