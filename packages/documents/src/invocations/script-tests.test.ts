import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf, section } from '../__tests__/indexing';

/** The commands and the index of a package with these scripts and files. */
async function written(scripts, files = {}, tree = {}) {
  const own = Object.entries({ 'src/index.ts': 'export const a = () => 1;', ...files });
  const all = await documentsOf(
    monorepo(
      { a: { scripts } },
      { ...Object.fromEntries(own.map(([path, text]) => [`packages/a/${path}`, text])), ...tree },
    ),
  );
  return {
    commands: section(all['packages/a/AGENTS.md'], 'Commands').map((item) =>
      item.replaceAll('`', ''),
    ),
    text: all['packages/a/AGENTS.md'] + all['packages/a/INDEX.md'],
  };
}

const NEGATIVE = /has no tests|no test reaches/i;
const nx = (executor) => ({
  'nx.json': {},
  'packages/a/project.json': { name: 'a', targets: { test: { executor } } },
});

test.each([
  [{ test: 'jest --passWithNoTests' }],
  [{ test: 'prisma generate && vitest run src && eslint .' }],
  [{ test: 'npm run unit', unit: 'jest', 'test:api': 'publint', 'test:types': './types.sh' }],
])('with %j and no test, a project says that it has none', async (scripts) => {
  const { commands, text } = await written(scripts);
  expect(commands[0]).toBe('Has no tests. For new ones: npm run test -w a');
  expect(commands.join('\n')).not.toMatch(/^Test/m);
  expect(text).toContain('No test reaches it');
});

test('so does one whose executor is known', async () => {
  expect((await written({}, {}, nx('@nx/jest:jest'))).commands).toEqual([
    'Has no tests. For new ones: npx nx test a',
  ]);
});

test.each([
  ['an unknown runner', { test: 'riteway checks' }],
  ['a shell script', { test: './check.sh' }],
  ['a step after the runner', { test: 'jest && ./smoke.sh' }],
  ['a second script', { test: 'jest', 'test:smoke': 'node smoke.js' }],
  ['a script that it calls', { test: 'npm run verify', verify: 'make verify' }],
  ['tests that a build makes', { test: 'tsc && mocha out/checks' }],
  [
    'a config that cannot be read',
    { test: 'jest' },
    { 'jest.config.js': "module.exports = require('shared').settings;" },
  ],
  ['an unknown executor', {}, {}, nx('@acme/tools:verify')],
  [
    "the root's script",
    { test: 'jest' },
    {},
    { 'package.json': { workspaces: ['packages/*'], scripts: { test: 'sh ci.sh' } } },
  ],
])('no negative is claimed beside %s', async (_, scripts, files = {}, tree = {}) => {
  const { commands, text } = await written(scripts, files, tree);
  expect(commands[0]).toMatch(/^Test: /);
  expect(text).not.toMatch(NEGATIVE);
});

test.each([
  [{ test: 'turbo run test' }],
  [{ test: 'npm test --workspaces', 'test:links': 'node links.js' }],
])("the root's %j hides no test", async (scripts) => {
  const root = { 'package.json': { workspaces: ['packages/*'], scripts } };
  expect((await written({ test: 'jest' }, {}, root)).text).toContain('Has no tests');
});

test('each suite is named, with a file that its readable patterns match', async () => {
  const config = (ending) =>
    `module.exports = { ...require('presets').make(), testMatch: ['**/*.${ending}.test.js'] };`;
  const { commands } = await written(
    { 'check:quick': 'jest', 'check:db': 'jest -c jest.db.config.js' },
    {
      'jest.config.js': config('quick'),
      'jest.db.config.js': config('db'),
      'src/a.quick.test.js': '',
      'src/b.quick.test.js': '',
      'src/a.db.test.js': '',
    },
  );
  expect(commands).toEqual([
    'Test: npm run check:quick -w a',
    'Test one file: npm run check:quick -w a -- src/a.quick.test.js',
    'Other tests: npm run check:db -w a',
  ]);
});

test('a suite that the test script runs under another name is not named again', async () => {
  const { commands } = await written(
    { test: 'vitest run && eslint .', quick: 'vitest run' },
    { 'src/a.test.ts': '' },
  );
  expect(commands.map((line) => line.split(':')[0])).toEqual(['Test', 'Test one file']);
});

test.each([
  ['vitest run --changed src/other', 'vitest run'],
  ['jest --onlyChanged', 'jest'],
])('under %s, tests get the runner itself', async (script, runner) => {
  const { commands } = await written(
    { test: script },
    { 'src/a.test.ts': '', 'src/other/b.ts': '' },
  );
  expect(commands).toEqual([
    `Test: (cd packages/a && npx --no-install ${runner})`,
    `Test one file: (cd packages/a && npx --no-install ${runner} src/a.test.ts)`,
  ]);
});

test("a test outside the script's paths gets the runner, unless it is written for another", async () => {
  const { commands } = await written(
    { test: 'mocha -r tsx src/*.test.ts' },
    { 'src/a.test.ts': '', 'src/deep/b.test.ts': '', 'src/deep/c.test.ts': "import 'tape';" },
  );
  expect(commands.at(-1)).toBe(
    'Other tests: (cd packages/a && npx --no-install mocha -r tsx src/deep/b.test.ts)',
  );
});

test('tests that are compiled before they run keep their script', async () => {
  const { commands } = await written({ test: 'tsc && mocha out' }, { 'src/a.test.ts': '' });
  expect(commands).toEqual(['Test: npm run test -w a']);
});
