import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const APPS = {
  shop: { dependencies: { next: '15', bullmq: '5' }, scripts: { dev: 'next dev -p 4000' } },
  admin: { dependencies: { next: '15' } },
  mailer: { dependencies: { bullmq: '5' }, scripts: { start: 'node src/index.ts' } },
  money: {},
};
const SOURCES = {
  'packages/shop/src/index.ts': "import { round } from 'money'; round();",
  'packages/admin/src/index.ts': 'start();',
  'packages/mailer/src/index.ts': 'start();',
  'packages/money/src/index.ts': "export * from './round'; export * from './unused';",
  'packages/money/src/round.ts': 'export const round = () => 1;',
  'packages/money/src/unused.ts': 'export const unused = () => 1;',
};

function withSuite(manifest, config = '{}', tree = {}) {
  const e2e = { scripts: { e2e: 'playwright test' }, ...manifest };
  const files = {
    'packages/e2e/playwright.config.ts': `export default ${config};`,
    'packages/e2e/a.spec.ts': '',
  };
  return graphOf(monorepo({ ...APPS, e2e }, { ...SOURCES, ...files, ...tree }));
}

test.each([
  ['its server', {}, "{ webServer: { command: 'pnpm --filter admin dev' } }", {}, 'admin'],
  [
    'a script of the root, which Yarn finds',
    {},
    "{ webServer: { command: 'yarn run start:admin' } }",
    {
      'package.json': {
        workspaces: ['packages/*'],
        scripts: { 'start:admin': 'yarn workspace admin dev' },
      },
    },
    'admin',
  ],
  [
    "its server's folder",
    {},
    "{ webServer: { command: 'npm start', cwd: '../admin' } }",
    {},
    'admin',
  ],
  [
    "a framework's usual port",
    {},
    "{ use: { baseURL: process.env.URL ?? 'http://localhost:3000' } }",
    {},
    'admin',
  ],
  [
    'a port in a script, and a shared queue',
    {},
    "{ use: { baseURL: 'http://localhost:4000' } }",
    {},
    'shop mailer',
  ],
  ['a declared dependency', { devDependencies: { admin: '*' } }, '{}', {}, 'admin'],
  [
    'an implicit one',
    { nx: { implicitDependencies: ['admin'] } },
    '{}',
    { 'nx.json': {} },
    'admin',
  ],
  [
    "Nx's dev server",
    {
      scripts: {},
      nx: {
        targets: {
          e2e: {
            executor: '@nx/playwright:playwright',
            options: { devServerTarget: 'admin:serve' },
          },
        },
      },
    },
    '{}',
    { 'nx.json': {} },
    'admin',
  ],
  ['nothing at all', {}, '{}', {}, 'admin mailer shop'],
])('a browser suite is placed by %s', async (_, manifest, config, tree, expected) => {
  const { suites } = await withSuite(manifest, config, tree);
  expect(suites[0].drives.projects.map(({ project }) => project).join(' ')).toBe(expected);
});

test.each([
  ['/orders/${id}/refunds', 'admin'],
  ['/cart', ''],
  ['/', ''],
  ['/nowhere', ''],
])('a browser that opens %s also drives %j', async (path, expected) => {
  const page = 'export default () => 1;';
  const { suites } = await withSuite({ devDependencies: { shop: '*' } }, '{}', {
    'packages/shop/app/cart/page.tsx': page,
    'packages/admin/app/page.tsx': page,
    'packages/admin/app/cart/page.tsx': page,
    'packages/admin/app/orders/[id]/refunds/page.tsx': page,
    'packages/e2e/a.spec.ts': `test('a', () => page.goto(\`\${env.URL}${path}\`));`,
  });
  const others = suites[0].drives.projects.filter(({ reason }) => reason.includes('address'));
  expect(others.map(({ project }) => project).join(' ')).toBe(expected);
});

test('only what no driven application leads to is untested', async () => {
  const { files } = await withSuite({ devDependencies: { shop: '*' } });
  expect([...files.values()].filter(({ untested }) => untested).map(({ path }) => path)).toEqual([
    'packages/admin/src/index.ts',
    'packages/money/src/unused.ts',
  ]);
});

test.each([
  ["import 'node:child_process';", true],
  ["import './start.helper';", true],
  ["it('lists', () => fetch('/orders'));", true],
  ["import 'node:child_process'; vi.mock('child_process');", false],
  ['', false],
])('a test with %j drives its project: %s', async (text, drives) => {
  const graph = await graphOf({
    'src/cli.ts': '#!/usr/bin/env node\nrun();',
    'test/a.test.ts': text,
    'test/start.helper.ts': "import 'execa';",
  });
  expect(fileOf(graph, 'src/cli.ts').untested).toBe(!drives);
});

test('a project of tests that names only a client library may drive any application', async () => {
  const e2e = { scripts: { test: 'jest' }, dependencies: { money: '*' } };
  const { suites } = await graphOf(
    monorepo(
      { ...APPS, e2e },
      {
        ...SOURCES,
        'packages/shop/src/limits.ts': "import { MAX } from 'mailer'; use(MAX);",
        'packages/mailer/src/index.ts': 'export const MAX = 1;',
        'packages/e2e/jest-puppeteer.config.js': 'module.exports = { launch: {} };',
        'packages/e2e/a.test.ts': "it('lists', () => fetch(ADDRESS));",
      },
    ),
  );
  expect(
    suites.map(({ configs, drives }) => [configs, drives.projects.map(({ project }) => project)]),
  ).toEqual([[[], ['money', 'admin', 'mailer', 'shop']]]);
});

test('a spec that is commented out drives nothing', async () => {
  const config = "{ webServer: { command: 'pnpm --filter admin dev' } }";
  const isUntested = async (spec) =>
    fileOf(
      await withSuite({}, config, { 'packages/e2e/a.spec.ts': spec }),
      'packages/admin/src/index.ts',
    ).untested;
  expect(await isUntested("test('a', () => {});")).toBe(false);
  expect(await isUntested("/* test('a', () => {}); */")).toBe(true);
});

test('a browser may open the application with pages, where the driven server has none', async () => {
  const graph = await withSuite({ dependencies: { mailer: '*' } }, '{}', {
    'packages/admin/app/page.tsx': 'export default function Page() {}',
  });
  expect(fileOf(graph, 'packages/admin/app/page.tsx').tests.suites).toHaveLength(1);
});

test("a queue leads to another application's workers, and not to its pages", async () => {
  const graph = await withSuite({ dependencies: { mailer: '*' } }, '{}', {
    'packages/e2e/a.spec.ts': "test('a', ({ request }) => request.get('/send'));",
    'packages/shop/app/page.tsx': 'export default function Page() {}',
    'packages/shop/app/api/route.ts': 'export function GET() {}',
    'packages/shop/instrumentation.ts': "import 'bullmq'; work();",
  });
  const covered = ['app/page.tsx', 'app/api/route.ts', 'instrumentation.ts'].filter(
    (path) => fileOf(graph, `packages/shop/${path}`).tests.suites.length > 0,
  );
  expect(covered).toEqual(['instrumentation.ts']);
});

test.each([
  ['createServer', 0],
  ['request', 1],
])('a test that takes %s from Node calls %i applications', async (name, count) => {
  const graph = await graphOf(
    monorepo(
      { mailer: { scripts: { start: 'node src/index.ts', test: 'vitest run' } } },
      {
        'packages/mailer/src/index.ts': 'start();',
        'packages/mailer/src/git.test.ts': `import { ${name} } from 'node:http'; it('a', ${name});`,
      },
    ),
  );
  expect(fileOf(graph, 'packages/mailer/src/index.ts').tests.suites).toHaveLength(count);
});
