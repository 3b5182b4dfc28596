import { suitesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test.each([
  [
    'what matches in its folder, however the test is declared',
    { e2e: 'playwright test' },
    {
      'playwright.config.ts': "export default { testDir: 'suites', testMatch: /test.ts/ };",
      'suites/cart/test.ts': "shopTest('cart', () => {});",
    },
    'other/test.ts',
    ['Playwright e2e: suites/cart/test.ts'],
  ],
  [
    'one project, and those that it needs',
    { e2e: 'playwright test --project web' },
    {
      'playwright.config.ts':
        "import { devices } from '@playwright/test';\nexport default { projects: [{ name: 'login', testMatch: '*.setup.ts' }, { ...devices.x, name: 'web', testIgnore: 'api/*', dependencies: ['login'] }, { name: 'api', testDir: 'api' }] };",
    },
    'a.setup.ts b.spec.ts api/c.spec.ts',
    ['Playwright e2e: a.setup.ts b.spec.ts'],
  ],
])('takes %s', async (_, scripts, tree, paths, expected) => {
  expect(await suitesOf(scripts, tree, paths)).toEqual(expected);
});

test('a project that runs only when it is named is a suite of its own', async () => {
  const config =
    "export default { projects: [{ testDir: 'fast' }, { name: 'slow', testDir: 'slow', default: false }] };";
  expect(
    await suitesOf(
      { test: 'playwright test' },
      { 'playwright.config.js': config },
      'fast/a.spec.js slow/b.spec.js',
    ),
  ).toEqual(['Playwright test: fast/a.spec.js', 'Playwright -: slow/b.spec.js']);
});
