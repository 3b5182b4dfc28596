import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf, section } from '../__tests__/indexing';

async function commands(scripts, tree = {}, testFile = 'src/a.test.ts') {
  const written = await documentsOf(
    monorepo({ a: { scripts } }, { [`packages/a/${testFile}`]: '', ...tree }),
  );
  return section(written['packages/a/AGENTS.md'], 'Commands').map((item) =>
    item.replaceAll('`', ''),
  );
}

const root = (manifest) => ({ 'package.json': { workspaces: ['packages/*'], ...manifest } });

test.each([
  [{}, 'npm run test -w a', 'npm run test -w a -- src/a.test.ts'],
  [{ 'pnpm-lock.yaml': '' }, 'pnpm --filter a run test', 'pnpm --filter a run test src/a.test.ts'],
  [
    root({ packageManager: 'yarn@4.0.0' }),
    'yarn workspace a run test',
    'yarn workspace a run test src/a.test.ts',
  ],
  [
    { 'bun.lock': '' },
    'bun run --cwd packages/a test',
    'bun run --cwd packages/a test src/a.test.ts',
  ],
  [{ 'nx.json': {}, 'pnpm-lock.yaml': '' }, 'pnpm nx test a', 'pnpm nx test a -- src/a.test.ts'],
  [
    { 'turbo.json': { tasks: { test: {} } }, ...root({ devDependencies: { turbo: '2' } }) },
    'npx turbo run test --filter=a',
    'npm run test -w a -- src/a.test.ts',
  ],
  [
    {
      'nx.json': {},
      'packages/a/project.json': { name: 'b', targets: { test: { executor: '@nx/jest:jest' } } },
    },
    'npx nx test b',
    'npx nx test b --testFile=packages/a/src/a.test.ts',
  ],
])('with %j', async (tree, all, one) => {
  expect(await commands({ test: 'vitest run' }, tree)).toEqual([
    `Test: ${all}`,
    `Test one file: ${one}`,
  ]);
});

test.each([
  [
    'vitest run src',
    'npm run test -w a',
    '(cd packages/a && npx --no-install vitest run src/a.test.ts)',
  ],
  ['tsc && vitest', 'npm run test -w a -- --run', 'npm run test -w a -- --run src/a.test.ts'],
  [
    'cross-env A="b c" mocha -r tsx "src/*.ts"',
    'npm run test -w a',
    "(cd packages/a && A='b c' npx --no-install mocha -r tsx src/a.test.ts)",
  ],
  ['ava', 'npm run test -w a'],
])('the script %s', async (script, all, one) => {
  expect(await commands({ test: script })).toEqual([
    `Test: ${all}`,
    ...(one ? [`Test one file: ${one}`] : []),
  ]);
});

test('a project whose only script watches still gets a command', async () => {
  expect((await commands({ 'watch:test': 'jest --watch' }))[0]).toBe(
    'Test: (cd packages/a && npx --no-install jest)',
  );
});

test('a project names the one whose tests reach it, and the suites that drive it', async () => {
  const written = await documentsOf(
    monorepo(
      {
        core: {},
        checks: { scripts: { test: 'jest' } },
        web: { dependencies: { next: '15' } },
        'web-e2e': { scripts: { e2e: 'playwright test' } },
      },
      {
        'packages/core/src/index.ts': 'export const a = 1;',
        'packages/checks/a.test.ts': "import { a } from 'core';",
        'packages/web/app/page.tsx': "import { a } from 'core'; export default () => a;",
        'packages/web-e2e/home.spec.ts': '',
      },
    ),
  );
  expect(section(written['packages/core/AGENTS.md'], 'Commands')).toEqual([
    'Tests that reach it, in `checks`: `npm run test -w checks`',
    'May be covered by `web-e2e`: `npm run e2e -w web-e2e`',
  ]);
  expect(written['packages/web/INDEX.md']).not.toMatch(/no test reaches/i);
});

test('one file goes through the script that starts the runner', async () => {
  const scripts = {
    test: 'npm run test:node && npm run test:edge',
    'test:node': 'CI=1 vitest --config v.js --run',
    'test:edge': 'vitest',
  };
  expect((await commands(scripts))[1]).toBe(
    'Test one file: npm run test:node -w a -- src/a.test.ts',
  );
});

test('the sample is no test that drives a browser', async () => {
  const tree = {
    'packages/a/b.test.ts': "import './page';",
    'packages/a/page.ts': "import '@playwright/test';",
    'packages/a/__e2e__/a.test.ts': '',
  };
  expect((await commands({ test: 'vitest' }, tree, 'unit/long.test.ts'))[1]).toContain(
    'unit/long.test.ts',
  );
});

test('placeholders and watchers are no commands', async () => {
  expect(
    await commands({ test: 'echo "Error: no test specified" && exit 1', build: 'tsc --watch' }),
  ).toEqual([]);
});

test("a project without a test script uses the root's runner", async () => {
  expect(await commands({}, root({ scripts: { test: 'vitest' } }))).toEqual([
    'Test: npm run test -- --run packages/a/',
    'Test one file: npm run test -- --run packages/a/src/a.test.ts',
  ]);
});

test('a path stays a path, to the shell and to Jest', async () => {
  expect((await commands({ test: 'jest' }, {}, '[id] $x.test.ts'))[1]).toBe(
    "Test one file: npm run test -w a -- --runTestsByPath '[id] $x.test.ts'",
  );
});

test.each([
  ['nx test', 'npx nx run-many -t test'],
  ['nx format:check && nx test --ci', 'npx nx run-many -t test'],
  ['nx affected --target=test', 'npm run test'],
  ['lerna run test:watch --parallel', 'npx nx run-many -t test'],
])('with the root script %j, the workspace is tested by %j', async (script, expected) => {
  const scripts = { test: 'vitest' };
  const written = await documentsOf(
    monorepo(
      { a: { scripts }, b: { scripts } },
      { ...root({ scripts: { test: script } }), 'nx.json': {} },
    ),
  );
  expect(section(written['AGENTS.md'], 'Commands')).toContain(`Test: \`${expected}\``);
});

test.each([
  [{ build: 'tsc' }, false],
  [{ test: 'vitest run' }, true],
  [{ 'test:unit': 'vitest run' }, true],
])('"turbo run test" over the scripts %j is a test command: %j', async (scripts, expected) => {
  const tree = {
    ...root({ scripts: { test: 'turbo run test' } }),
    'turbo.json': { tasks: { test: {} } },
  };
  const written = await documentsOf(monorepo({ a: { scripts }, b: {} }, tree));
  expect(written['AGENTS.md'].includes('- Test:')).toBe(expected);
});

test.each([
  ['yarn@1.22.0', 'yarn ctx impact'],
  ['yarn@4.1.0', 'yarn run -T ctx impact'],
])("with %s, ctx runs from a project's folder as %j", async (packageManager, expected) => {
  const tree = { ...root({ packageManager }), 'packages/a/src/index.ts': 'export const a = 1;' };
  expect((await documentsOf(monorepo({ a: {} }, tree)))['packages/a/AGENTS.md']).toContain(
    expected,
  );
});

test.each([
  ["vitest run || echo 'No tests yet'", false],
  ['vitest run || true', false],
  ['vitest run || exit 1', true],
])('the script %j is given as the test command: %j', async (script, expected) => {
  const written = await documentsOf(
    monorepo(
      { a: { scripts: { test: script } }, b: {} },
      { 'packages/a/a.test.ts': "it('a', () => {});" },
    ),
  );
  expect(/^- Test: `npm run test/m.test(written['packages/a/AGENTS.md'])).toBe(expected);
});
