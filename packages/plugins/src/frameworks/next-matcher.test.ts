import { expect, test } from 'vitest';
import { middlewareMatcher } from './next-matcher';

const ROUTES = ['/', '/shop', '/shop/[id]', '/[team]/settings', '/docs/[[...path]]'];

test.each([
  ["matcher: ['/']", ['/']],
  ["matcher: '/shop/:path*'", ['/shop', '/shop/[id]', '/[team]/settings']],
  ['matcher: ["/shop/:id", "/docs",]', ['/shop/[id]', '/[team]/settings', '/docs/[[...path]]']],
  ["matcher: ['/((?!api).*)']", ROUTES],
  ["matcher: [{ source: '/shop' }]", ROUTES],
  ['runtime: "nodejs"', ROUTES],
])('%s', (config, expected) => {
  expect(ROUTES.filter(middlewareMatcher(`export const config = { ${config} };`))).toEqual(
    expected,
  );
});
