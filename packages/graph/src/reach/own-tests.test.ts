import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { describe, expect, test } from 'vitest';

const IT = "it('works', () => {});";
const TAX = { 'src/tax.ts': 'export function tax() {}\nexport const RATE = 1;' };
const CART = { 'src/cart.ts': "import { tax } from './tax'; export const cart = () => tax();" };
const usesTax = `import { tax } from './tax';\n${IT}`;
const usesCart = `import { cart } from './cart';\n${IT}`;

const FAR = (more) => ({
  'src/a/b/far.ts': 'export const far = 1;',
  'src/a/b/far.test.ts': `import { tax } from '../../tax';\n${IT}\n${more}`,
});

async function ownOf(tree, path = 'src/tax.ts') {
  const graph = await graphOf({
    'package.json': { name: 'solo', scripts: { test: 'vitest run' } },
    ...TAX,
    ...CART,
    ...tree,
  });
  return fileOf(graph, path).tests.own;
}

test.each([
  ['one that only gets there through other code', { 'src/x.test.ts': usesCart }, []],
  [
    'a namesake that does',
    { 'src/tax.test.ts': usesCart, 'src/a.test.ts': usesTax },
    ['src/tax.test.ts', 'src/a.test.ts'],
  ],
  ['a namesake beside it that imports nothing', { 'src/tax.test.ts': IT }, ['src/tax.test.ts']],
  ['a namesake in a mirrored folder', { 'test/tax.spec.ts': IT }, ['test/tax.spec.ts']],
  ['a namesake elsewhere that does not reach it', { 'src/other/tax.test.ts': IT }, []],
  [
    'one whose name starts with its own',
    { 'src/tax-rounding.test.ts': usesCart },
    ['src/tax-rounding.test.ts'],
  ],
  [
    'the namesake of a nearer file of that name',
    {
      'src/a/tax.ts': "export { cart } from '../cart'; run();",
      'src/a/tax.test.ts': `import { cart } from './tax';\n${IT}`,
    },
    [],
  ],
  [
    "another file's test that calls it from close by",
    { 'src/cart.test.ts': `${usesTax}\n${usesCart}` },
    ['src/cart.test.ts'],
  ],
  [
    "another file's test that takes a constant",
    { 'src/cart.test.ts': `import { RATE } from './tax';\n${usesCart}` },
    [],
  ],
  ["a far file's test that calls it", FAR(''), []],
  [
    "a far file's test that names it in a title",
    FAR("it('adds tax', run);"),
    ['src/a/b/far.test.ts'],
  ],
  [
    "another file's test beside its own",
    { 'src/cart.test.ts': `${usesTax}\n${usesCart}`, 'src/x.test.ts': usesTax },
    ['src/x.test.ts'],
  ],
  [
    'one that takes only an enum',
    {
      'src/tax.ts': 'export enum Kind { A }',
      'src/x.test.ts': `import { Kind } from './tax';\n${IT}\nKind.A;`,
    },
    [],
  ],
  [
    'one that takes a constant as its input',
    { 'src/x.test.ts': `import { RATE } from './tax';\n${usesCart}` },
    [],
  ],
  [
    'one that takes nothing but a constant',
    { 'src/x.test.ts': `import { RATE } from './tax';\n${IT}` },
    ['src/x.test.ts'],
  ],
  ['one that mocks it', { 'src/x.test.ts': `vi.mock('./tax');\n${usesTax}` }, []],
  [
    'a namesake that mocks it away',
    { 'src/tax.test.ts': `vi.mock('./tax', () => ({}));\n${usesTax}` },
    [],
  ],
  [
    'a namesake that mocks a part',
    { 'src/tax.test.ts': `vi.mock('./tax', async (real) => real());\n${usesTax}` },
    ['src/tax.test.ts'],
  ],
  [
    'one that mocks its barrel',
    {
      'src/index.ts': "export * from './tax';",
      'src/x.test.ts': `import { tax } from '.';\nvi.mock('.');\n${IT}`,
    },
    [],
  ],
  [
    'a type test and one that runs',
    { 'src/tax.test-d.ts': usesTax, 'src/z.test.ts': usesTax },
    ['src/z.test.ts', 'src/tax.test-d.ts'],
  ],
])('with %s', async (_, tree, expected) => {
  expect(await ownOf(tree)).toEqual(expected);
});

test.each([
  ["describe.skipIf(!process.env.KEY)('a', () => {\n  it('b', () => {});\n});", 'z'],
  [
    "const live = key ? describe : describe.skip;\nlive('a', () => {\n  it('b', () => {});\n});",
    'z',
  ],
  ["describe('a', () => {\n  it.runIf(key)('b', () => {});\n});", 'z'],
  ["describe('a', () => {\n  it('b', () => {});\n  it.skip('c', () => {});\n});", 'tax'],
])('a namesake with %j leaves %s first', async (text, first) => {
  const tree = {
    'src/tax.test.ts': `import { tax } from './tax';\n${text}`,
    'src/z.test.ts': usesTax,
  };
  expect((await ownOf(tree))[0]).toBe(`src/${first}.test.ts`);
});

test('a test that is named after a folder is the own test of the files there that it uses', async () => {
  const uses = `import { create } from '../src/a/table';\n${IT}`;
  const tree = {
    'src/a/table/index.ts': "export * from './create';",
    'src/a/table/create.ts': 'export function create() {}',
    'src/b/table.ts': 'export function table() {}',
    'test/table.test.ts': `import { table } from '../src/b/table';\n${uses}`,
    'test/import.test.ts': uses,
  };
  expect((await ownOf(tree, 'src/a/table/create.ts'))[0]).toBe('test/table.test.ts');
});

describe('a test that calls a route', () => {
  const SITE = {
    'package.json': {
      name: 'site',
      scripts: { dev: 'next dev', test: 'playwright test' },
      dependencies: { next: '15' },
    },
    'app/layout.tsx': 'export default () => 1;',
    'app/page.tsx': 'export default () => 1;',
    'app/[slug]/page.tsx': 'export default () => 1;',
    'app/api/links/route.ts': 'export const GET = () => 1;',
    'app/api/links/[id]/route.ts': 'export const GET = () => 1;',
    'app/api/links/count/route.ts': 'export const GET = () => 1;',
  };

  test.each([
    ["request.get('/api/links?page=2')", ['app/api/links/route.ts']],
    ['request.get(`${HOST}/api/links/${id}`)', ['app/api/links/[id]/route.ts']],
    ["client.get({ path: '/links/count' })", ['app/api/links/count/route.ts']],
    ["call(schema, 'GET', `/api/links/${id}`)", ['app/api/links/[id]/route.ts']],
    ["page.goto('/')", ['app/page.tsx']],
    ["page.goto('/anything')", []],
    ["page.route('/api/links', stub)", []],
    ["fetch('http://app.localhost:3000/api/links')", ['app/api/links/route.ts']],
    ["fetch('http://127.0.0.1/api/links')", ['app/api/links/route.ts']],
    ["fetch('https://api.short.io/v1/links')", []],
    ["{ const BASE = 'https://api.short.io/v1'; fetch(`${BASE}/links`); }", []],
  ])('by %s', async (call, expected) => {
    const { files } = await graphOf({
      ...SITE,
      'e2e/a.spec.ts': `import { test } from '@playwright/test';\ntest('a', () => ${call});`,
    });
    const called = [...files.values()].filter(({ tests }) => tests.own.length > 0);
    expect(called.map(({ path }) => path)).toEqual(expected);
  });
});

describe('a test that is named', () => {
  const chain = (file, name) => ({
    [file]: `export function ${name}() {}`,
    'src/b.ts': `import { ${name} } from '../${file}'; export const b = ${name};`,
    'src/a.ts': "import { b } from './b'; export const a = b;",
  });
  const through = (path) => `import { a, b } from '${path}';\n${IT}`;

  test('after a function belongs to its file, if that is close', async () => {
    const tree = chain('src/dom/events.ts', 'patchEvent');
    const ownWith = (path) =>
      ownOf({ ...tree, 'test/patchEvents.test.ts': through(path) }, 'src/dom/events.ts');
    expect(await ownWith('../src/b')).toEqual(['test/patchEvents.test.ts']);
    expect(await ownWith('../src/a')).toEqual([]);
  });

  test.each([
    ['account', []],
    ['account-limit', ['test/api/account-limit.test.ts']],
  ])('%s, far from a file of that name: %j', async (name, expected) => {
    const file = `src/config/${name}.ts`;
    const tree = { ...chain(file, 'load'), [`test/api/${name}.test.ts`]: through('../../src/a') };
    expect(await ownOf(tree, file)).toEqual(expected);
  });
});

test('a test that calls a server only sets its scene with what it imports', async () => {
  const calling = (title) => ({
    'test/orders.test.ts': `import request from 'supertest'; import { app } from './helpers/app'; import { tax } from '../src/tax';
      it('${title}', () => request(app).get('/orders').send(tax()));`,
    'test/helpers/app.ts': "import express from 'express'; export const app = express();",
  });
  expect(await ownOf(calling('lists'))).toEqual([]);
  expect(await ownOf(calling('adds the tax'))).toEqual(['test/orders.test.ts']);
});

test('source that only tests import is their helper, unless one is about it', async () => {
  const using = (name) => ({
    'src/tenant.ts': 'export function fake() {}',
    [`src/${name}.test.ts`]: `import { fake } from './tenant';\n${IT}`,
  });
  expect(await ownOf(using('flow'), 'src/tenant.ts')).toEqual([]);
  expect(await ownOf(using('new-tenant'), 'src/tenant.ts')).toEqual(['src/new-tenant.test.ts']);
});

test.each([
  ['a', ['src/flow.test.ts']],
  ['a b', []],
])('a constant that a test takes beside those of %s: %j', async (others, expected) => {
  const names = others.split(' ');
  const tree = {
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, `export const ${name} = 1;`])),
    'src/flow.test.ts': `import { RATE } from './tax'; ${names.map((name) => `import { ${name} } from './${name}';`).join('')}\n${IT}`,
  };
  expect(await ownOf(tree)).toEqual(expected);
});

test('a browser test belongs to the page whose address it is named after, and a separator is no address', async () => {
  const graph = await graphOf({
    'package.json': {
      name: 'solo',
      dependencies: { next: '15' },
      scripts: { dev: 'next dev', e2e: 'playwright test' },
    },
    'playwright.config.ts': 'export default {};',
    'app/page.tsx': 'export default function Home() {}',
    'app/team/members/page.tsx': 'export default function Members() {}',
    'e2e/team-members.spec.ts': "test('a', ({ page }) => page.url().split('/'));",
  });
  expect(fileOf(graph, 'app/team/members/page.tsx').tests.own).toEqual([
    'e2e/team-members.spec.ts',
  ]);
  expect(fileOf(graph, 'app/page.tsx').tests.own).toEqual([]);
});

test('a test calls a route of the server that a helper among the source starts', async () => {
  const tree = {
    'src/favorites.ts':
      "import { Router } from 'express'; export const router = Router(); router.get('/liked', list);",
    'src/app.ts': "import { router } from './favorites'; export const app = router;",
    'src/start.ts': "import { app } from './app'; export const agent = app;",
    'src/x.test.ts': "import { agent } from './start'; it('a', () => agent.get('/liked'));",
  };
  expect(await ownOf(tree, 'src/favorites.ts')).toEqual(['src/x.test.ts']);
});
