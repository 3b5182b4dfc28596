import { folderWith, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt, SHOP } from '../__tests__/asking';
import { subjectOf } from '../targets/targets';
import { selectTests } from './select-tests';

async function select(target, tree = {}, isWide = false) {
  const root = folderWith({ ...SHOP, ...tree });
  const graph = await graphAt(root);
  const { answer } = selectTests(
    graph,
    (await subjectOf(graph, { targets: [target], cwd: root })).targets,
    { wide: isWide },
  );
  const [{ tests, notes }] = answer.targets;
  return {
    tests: tests.map((path) => /(\w+)\.[^/]*$/.exec(path)[1]),
    notes: [...notes, ...answer.notes],
    commands: answer.commands,
  };
}

test('tests come by name through barrels, nearest first, with a command per project', async () => {
  expect(await select('packages/lib/src/tax.ts')).toEqual({
    tests: ['gross', 'label', 'pay'],
    notes: [],
    commands: [
      'npm run test -w lib -- src/gross.test.ts src/label.test.ts',
      'npm run test -w app -- src/pay.test.ts',
    ],
  });
});

test('wide follows every import', async () => {
  expect((await select('packages/lib/src/refund.ts')).tests).toEqual(['refund']);
  expect((await select('packages/lib/src/refund.ts', {}, true)).tests).toEqual([
    'refund',
    'gross',
    'label',
    'pay',
  ]);
});

test.each([
  [
    'packages/app/data/rows.csv',
    ['pay'],
    'is imported by nothing, but may be read, so all tests of app are selected',
  ],
  ['packages/app/tsconfig.json', ['pay'], 'is configuration, so all tests of app'],
  ['packages/app/.env', ['pay'], 'not in the graph, so all tests of app'],
  ['package-lock.json', ['pay', 'gross', 'label', 'refund'], 'so all tests are selected'],
  ['packages/app/src/alone.ts', [], 'No test file reaches'],
  ['INDEX.md', [], 'is for agents to read'],
])('%s is never answered in silence', async (path, tests, note) => {
  expect(await select(path, { [path]: '{}' })).toMatchObject({
    tests,
    notes: [expect.stringContaining(note)],
  });
});

test('no test is said to be selected where there is none', async () => {
  const path = 'packages/bare/package.json';
  expect((await select(path, { [path]: { name: 'bare' } })).notes[0]).toContain(
    'any test of bare may depend on it, but no test file was found',
  );
});

test("code that a runner's config imports selects all tests beside that config", async () => {
  const tree = { 'packages/app/vitest.config.ts': "import '../../shared';", 'shared.ts': '' };
  expect(await select('shared.ts', tree)).toMatchObject({
    tests: ['pay'],
    commands: ['npm run test -w app'],
  });
});

test.each([
  [{ test: 'vitest' }, 'a.test.ts', '', 'npm run test -w app -- --run a.test.ts'],
  [
    { test: 'jest && tsc' },
    'a.test.ts',
    '',
    '(cd packages/app && npx --no-install jest a.test.ts)',
  ],
  [
    { test: 'node --test *.test.js' },
    '-a.test.js',
    '',
    '(cd packages/app && node --test ./-a.test.js)',
  ],
  [
    {},
    'a.test.ts',
    "import 'vitest';",
    '(cd packages/app && npx --no-install vitest run a.test.ts)',
  ],
  [
    { test: 'vitest', e2e: 'playwright test' },
    '[a].spec.ts',
    "import '@playwright/test';",
    "npm run e2e -w app -- '\\[a\\].spec.ts'",
  ],
  [{ test: 'ava' }, 'a.test.ts', '', 'npm run test -w app'],
])('with the scripts %j, %s', async (scripts, name, text, command) => {
  const path = `packages/app/${name}`;
  expect(
    (await select(path, { 'packages/app/package.json': { name: 'app', scripts }, [path]: text }))
      .commands,
  ).toEqual([command]);
});

test('Nx gets no name that it would paste into a shell', async () => {
  const path = 'packages/app/$(x).test.ts';
  expect((await select(path, { 'nx.json': {}, [path]: '' })).commands).toEqual([
    "npm run test -w app -- '$(x).test.ts'",
  ]);
});

test.each([
  [{ main: 'src/tax.ts' }, true],
  [{ exports: { '.': './src/tax.ts' } }, true],
  [{ imports: { '#tax': './src/tax.ts' } }, true],
  [{ name: 'renamed' }, true],
  [{ version: '9.0.0', description: 'Taxes' }, false],
])('a manifest that gains %j selects the tests of dependents: %s', async (fields, expected) => {
  const root = repositoryWith({
    ...SHOP,
    'packages/app/package.json': { name: 'app', dependencies: { lib: '*' } },
  });
  const path = 'packages/lib/package.json';
  write(root, { [path]: { ...JSON.parse(read(root, path)), ...fields } });
  const graph = await graphAt(root);
  const { targets } = await subjectOf(graph, { targets: [], base: 'HEAD', cwd: root });
  const [{ tests }] = selectTests(graph, targets).answer.targets;
  expect(tests).toContain('packages/lib/src/gross.test.ts');
  expect(tests.includes('packages/app/src/pay.test.ts')).toBe(expected);
});

test('a manifest that is named selects the tests of dependents', async () => {
  expect((await select('packages/lib/package.json')).tests).toContain('pay');
});

const till = (scripts, files = {}) => ({
  'packages/till/package.json': { name: 'till', main: 'src/coins.ts', scripts },
  'packages/till/src/coins.ts': 'export const coins = () => 1;',
  ...files,
});

test('a script that cannot be read is named in place of a negative', async () => {
  const { notes } = await select('packages/till/src/coins.ts', till({ test: './check.sh' }));
  expect(notes).toEqual([expect.stringMatching(/cannot read .* Run it: npm run test -w till$/)]);
});

test('a script is not given for a test that it is known to leave out', async () => {
  const files = {
    'packages/till/src/a.test.ts': '',
    'packages/till/src/coins.test.ts': "import 'tape'; import './coins';",
    'packages/till/jest.config.json': { testRegex: 'a.test' },
  };
  const commands = async (scripts) =>
    (await select('packages/till/src/coins.ts', till(scripts, files))).commands;
  expect(await commands({ test: 'jest' })).toEqual([]);
  expect(await commands({ test: 'jest', 'test:old': 'tape src/*.test.ts' })).toEqual([
    'npm run test:old -w till',
  ]);
});

test('a project without tests gets no command for its config', async () => {
  const { commands } = await select('packages/till/package.json', till({ test: 'vitest run' }));
  expect(commands).toEqual([]);
});
