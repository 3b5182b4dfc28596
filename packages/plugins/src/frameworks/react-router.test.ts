import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('routes by their file names', async () => {
  expect(
    await entriesOf(
      '@remix-run/dev',
      'app/root.tsx app/routes/_shop.tsx app/routes/_shop.cart.$id/route.tsx app/routes/_shop.cart.$id/list.tsx app/routes/admin+/users.tsx',
      {},
    ),
  ).toEqual([
    'app/root.tsx: React Router root',
    'app/routes/_shop.cart.$id/route.tsx: React Router route /cart/:id in app/routes/_shop.tsx app/root.tsx',
    'app/routes/_shop.tsx: React Router route / in app/root.tsx',
    'app/routes/admin+/users.tsx: React Router route /admin/users in app/root.tsx',
  ]);
});

test('routes that a config lists', async () => {
  expect(
    await entriesOf('@react-router/dev', 'app/shell.tsx app/pay.tsx', {
      'app/routes.ts':
        "import { layout, prefix, route } from '@react-router/dev/routes'; export default [layout('shell.tsx', [...prefix('shop', [route('pay', './pay.tsx')])])];",
    }),
  ).toEqual([
    'app/pay.tsx: React Router route /shop/pay in app/shell.tsx',
    'app/routes.ts: React Router entry',
    'app/shell.tsx: React Router route /',
  ]);
});

test('routes that pass through a helper that cannot be followed have no address', async () => {
  expect(
    await entriesOf('@react-router/dev', 'app/shell.tsx app/desk/pay.tsx', {
      'app/routes.ts':
        "import { arrange } from 'elsewhere'; import { all } from './all'; export default arrange(all);",
      'app/all.ts': `import { layout, relative } from '@react-router/dev/routes';
        const { route } = relative(import.meta.dirname + '/desk');
        export const all = [layout('shell.tsx', [route('pay', 'pay.tsx')])];`,
    }),
  ).toEqual([
    'app/desk/pay.tsx: React Router route in app/shell.tsx',
    'app/routes.ts: React Router entry',
    'app/shell.tsx: React Router route',
  ]);
});
