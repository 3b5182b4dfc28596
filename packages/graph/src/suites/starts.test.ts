import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { graphAt, graphOf } from '@ctxgraph/graph-testing';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

/** The source files that only a suite may cover. */
function covered({ files }) {
  return [...files.values()]
    .filter(
      ({ kind, tests }) =>
        kind === 'source' && tests.projects.length === 0 && tests.suites.length > 0,
    )
    .map(({ path }) => path.replace('packages/', ''))
    .join(' ');
}

const APPS = {
  api: { scripts: { start: 'node main.js', purge: 'node purge.js' } },
  cli: { bin: 'run.js', scripts: { dev: 'node run.js' } },
  manual: { dependencies: { vitepress: '1' }, scripts: { dev: 'node site.js' } },
  mobile: { dependencies: { 'react-native': '1' }, scripts: { start: 'react-native start' } },
  spa: { scripts: { dev: 'vite' } },
  e2e: { scripts: { test: 'vitest run' } },
};
const SOURCES = {
  'packages/api/main.js': "import 'express'; listen();",
  'packages/api/purge.js': 'purge();',
  'packages/cli/run.js': 'run();',
  'packages/manual/site.js': 'render();',
  'packages/mobile/screen.js': 'export const Screen = () => 1;',
  'packages/spa/index.html': '<script type="module" src="./boot.js"></script>',
  'packages/spa/boot.js': 'mount();',
};

test.each([
  ['HTTP calls', "it('lists', () => fetch(HOST));", 'api/main.js'],
  ['a browser', "import 'puppeteer';", 'api/main.js spa/boot.js'],
  ['a device', "import 'detox';", 'api/main.js mobile/screen.js'],
  ['a computed program', "import 'execa'; execa(program);", 'cli/run.js'],
  ['a command by its name', "import 'execa'; execa('cli', ['--help']);", 'cli/run.js'],
  ['one script', "import 'execa'; execa('node', ['../api/purge.js']);", 'api/purge.js'],
  ["a package's script", "import 'execa'; execa('pnpm', ['-F', 'api', 'purge']);", 'api/purge.js'],
  ['a program from outside', "import 'execa'; execa('git', ['init']);", ''],
])('a test with %s may cover only what that can run', async (_, text, expected) => {
  const graph = await graphOf(monorepo(APPS, { ...SOURCES, 'packages/e2e/a.test.js': text }));
  expect(covered(graph)).toBe(expected);
});

const SITE = {
  'package.json': { name: 'site', dependencies: { next: '15' }, scripts: { test: 'vitest run' } },
  'app/api/cart/route.ts': 'export const GET = () => 1;',
  'app/layout.tsx': 'export default () => 1;',
  'app/terms/page.tsx': "import { Box } from '../../ui/box'; export default () => <Box />;",
  'app/team/page.tsx': 'export default () => 1;',
  'ui/box.tsx': 'export const Box = () => 1;',
  'ui/left-over.tsx': 'export const Old = () => 1;',
  'tools/backfill.ts': 'backfill();',
};
const ALL_SERVED =
  'app/api/cart/route.ts app/layout.tsx app/team/page.tsx app/terms/page.tsx ui/box.tsx';

test.each([
  ["it('a', () => fetch(`${HOST}/api/cart`));", 'app/api/cart/route.ts'],
  [
    "it('a', () => fetch(`${HOST}/terms`));",
    'app/api/cart/route.ts app/layout.tsx app/terms/page.tsx ui/box.tsx',
  ],
  ["it('a', () => fetch(anywhere));", ALL_SERVED],
  ["import '@playwright/test'; test('a', ({ page }) => page.goto('/'));", ALL_SERVED],
  [
    "import '@playwright/test'; test('a', ({ request }) => request.get('/api/cart'));",
    'app/api/cart/route.ts',
  ],
])('the pages that %s may run', async (text, expected) => {
  expect(covered(await graphOf({ ...SITE, 'test/a.test.ts': text }))).toBe(expected);
});

test('a browser may run what an unknown loader may load', async () => {
  const graph = await graphOf({
    ...SITE,
    'jobs/mail.ts': 'export default () => 1;',
    'test/a.test.ts': "import 'puppeteer';",
  });
  expect(covered(graph)).toBe(ALL_SERVED.replace('ui/', 'jobs/mail.ts ui/'));
});

test('a browser may run what an entry point passes on', async () => {
  const graph = await graphOf({
    ...SITE,
    'instrumentation.ts': "export { Old as register } from './ui/left-over';",
    'test/a.test.ts': "import 'puppeteer';",
  });
  expect(covered(graph)).toContain('ui/left-over.tsx');
});

test('a test that imports a schema calls the server through the client that it shares', async () => {
  const { suites } = await graphOf({
    ...SITE,
    'test/client.ts': 'export const get = (path) => fetch(path);',
    'test/a.test.ts': "import { get } from './client'; get('/api/cart');",
    'test/b.test.ts': "import { get } from './client'; import { Box } from '../ui/box'; get(Box);",
    'test/c.test.ts': "import { Box } from '../ui/box'; Box();",
  });
  expect(suites[0].drives.tests).toEqual(['test/a.test.ts', 'test/b.test.ts']);
});

test.each([
  ["import { app } from '../app'; request(app);", ''],
  ['request(HOST);', 'app.js main.js'],
])('supertest with %s', async (text, expected) => {
  const graph = await graphOf({
    'package.json': { name: 'api', scripts: { start: 'node main.js', test: 'jest' } },
    'app.js': "import express from 'express'; export const app = express();",
    'main.js': "import { app } from './app'; app.listen();",
    'test/a.test.js': `import request from 'supertest'; ${text}`,
  });
  expect(covered(graph)).toBe(expected);
});

test.each([
  ['build: ../..', 'api/main.js api/purge.js'],
  ['image: postgres', 'api/main.js'],
])('compose with "%s" runs what its image does', async (service, expected) => {
  const graph = await graphOf(
    monorepo(APPS, {
      ...SOURCES,
      Dockerfile: 'COPY . /srv\nENTRYPOINT ["/srv/boot.sh"]\n',
      'boot.sh': 'cd packages/api\nnpm run purge\n',
      'packages/e2e/compose.yaml': `services:\n  one:\n    ${service}\n`,
      'packages/e2e/a.test.js':
        "import 'execa'; execa('docker', ['compose', 'up']); it('a', () => fetch(HOST));",
    }),
  );
  expect(covered(graph)).toBe(expected);
});

test('a browser may run the bundle that a library finds by its path', async () => {
  const graph = await graphOf(
    monorepo(
      { host: {}, login: { dependencies: { forms: '*' } }, forms: {} },
      {
        'packages/host/src/index.ts': "import { serve } from 'login'; serve();",
        'packages/host/test/a.test.ts': "import 'puppeteer'; import '../src/index';",
        'packages/login/src/index.ts':
          "export const serve = () => require.resolve('forms/manifest.json');",
        'packages/forms/index.html': '<script type="module" src="./boot.js"></script>',
        'packages/forms/boot.js': 'mount();',
      },
    ),
  );
  expect(covered(graph)).toBe('forms/boot.js');
});

test('an edit to what a test starts is seen, though its imports stay', async () => {
  const starting = (name) => `import 'execa'; execa('node', ['${name}.js']);`;
  const root = folderWith({
    'package.json': { name: 'solo' },
    'one.js': 'run();',
    'two.js': 'run();',
    'a.test.js': starting('one'),
  });
  expect(covered(await graphAt(root))).toBe('one.js');
  writeFileSync(join(root, 'a.test.js'), starting('two'));
  expect(covered(await graphAt(root))).toBe('two.js');
});

test("an application that imports another's helper neither starts it nor shares its queue", async () => {
  const { files } = await graphOf(
    monorepo(
      {
        site: {
          main: undefined,
          scripts: { start: 'node main.js', test: 'vitest run' },
          dependencies: { bullmq: '5' },
        },
        desk: { main: undefined, scripts: { start: 'node main.js', test: 'vitest run' } },
      },
      {
        'packages/site/main.js': "import 'express'; listen();",
        'packages/site/version.js': 'export const version = 1;',
        'packages/site/e2e/a.test.js': "it('a', () => fetch(HOST));",
        'packages/desk/main.js': "import { version } from '../site/version.js'; open(version);",
        'packages/desk/b.test.js': "import 'execa'; execa(program);",
      },
    ),
  );
  const [site, desk] = ['site', 'desk'].map(
    (name) => files.get(`packages/${name}/main.js`).tests.suites,
  );
  expect([site.length, desk.length]).toEqual([1, 0]);
});

test('a computed program is one of the scripts of an application, and not its server', async () => {
  const graph = await graphOf({
    'package.json': {
      name: 'site',
      scripts: { start: 'node main.js', seed: 'node seed.js', test: 'vitest run' },
    },
    'main.js': 'listen();',
    'seed.js': 'seed();',
    'a.test.js': "import 'execa'; execa(program);",
  });
  expect(covered(graph)).toBe('seed.js');
});
