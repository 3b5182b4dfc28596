import { entriesOf, importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('both routers, with what wraps each route', async () => {
  expect(
    await entriesOf(
      'next',
      'src/app/(shop)/cart/page.tsx src/app/layout.tsx src/app/api/pay/route.ts src/app/_own/page.tsx src/app/cart/list.tsx src/proxy.ts pages/_app.tsx pages/old/index.tsx',
      {},
    ),
  ).toEqual([
    'pages/_app.tsx: Next.js layout',
    'pages/old/index.tsx: Next.js page /old in pages/_app.tsx src/proxy.ts',
    'src/app/(shop)/cart/page.tsx: Next.js page /cart in src/app/layout.tsx src/proxy.ts',
    'src/app/api/pay/route.ts: Next.js route /api/pay in src/proxy.ts',
    'src/app/layout.tsx: Next.js layout /',
    'src/proxy.ts: Next.js middleware',
  ]);
});

test.each([
  ['proxy.ts', {}, []],
  ['src/pages/list.tsx', { exports: './src/pages/list.tsx' }, []],
  ['proxy.ts', { scripts: { dev: 'next dev' } }, ['proxy.ts: Next.js middleware']],
])('a library that builds on it serves nothing: %s, %j', async (path, fields, entries) => {
  const manifest = { name: 'solo', dependencies: { next: '1' }, ...fields };
  expect(await entriesOf('next', path, { 'package.json': manifest })).toEqual(entries);
});

test('an alias that its webpack function sets', async () => {
  const tree = {
    'next.config.js':
      "module.exports = { webpack(config) { config.resolve.alias.ui = require('path').join(__dirname, 'ui'); return config; } };",
    'a.ts': "import 'ui/button';",
  };
  expect(await importedBy('a.ts', 'ui/button.ts', tree)).toBe('ui/button.ts');
});
