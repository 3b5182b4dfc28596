import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt, SHOP } from '../__tests__/asking';
import { subjectOf } from '../targets/targets';
import { selectTests } from './select-tests';

async function answerFor(target, tree) {
  const root = folderWith({ ...SHOP, ...tree });
  const graph = await graphAt(root);
  return selectTests(graph, (await subjectOf(graph, { targets: [target], cwd: root })).targets)
    .answer;
}

const names = (paths) => paths.map((path) => /(\w+)\.[^/]*$/.exec(path)[1]).join(' ');
const RATES = 'packages/lib/src/rates.ts';

test.each([
  [
    'data that a library names, in its dependents too',
    'packages/lib/data/vat.csv',
    { [RATES]: "export const rate = read(base, 'vat.csv');" },
    'gross label pay',
  ],
  [
    'a file of a folder that is read whole',
    'packages/lib/mails/hi.hbs',
    { [RATES]: 'export const rate = readFile(`mails/${name}.hbs`);' },
    'gross label pay',
  ],
  ['nothing for docs that nothing names', 'docs/api/openapi.yml', {}, ''],
  [
    'docs that a test names',
    'docs/api/openapi.yml',
    { 'packages/app/spec.test.ts': "read('../../docs/api/openapi.yml');" },
    'spec',
  ],
  [
    'source that a test reads as text',
    'packages/app/seed.ts',
    { 'packages/app/text.test.ts': "readFileSync(here, './seed.ts');" },
    'text',
  ],
  [
    'a worker that is started by its name',
    'packages/lib/src/job.js',
    { [RATES]: "export const rate = new Worker('./src/job.js');" },
    'gross label pay',
  ],
  [
    'what an unknown alias may mean',
    'packages/app/src/cart/sum.ts',
    { 'packages/app/sum.test.ts': "import '%/cart/sum';" },
    'sum',
  ],
  [
    'and nothing else',
    'packages/app/src/cart/other.ts',
    { 'packages/app/sum.test.ts': "import '%/cart/sum';", 'packages/app/src/cart/sum.ts': '' },
    '',
  ],
  [
    'what a computed import may mean',
    'packages/app/src/any.ts',
    { 'packages/app/load.test.ts': 'await import(name);' },
    'load',
  ],
  [
    'no test that its runner excludes',
    'packages/lib/src/refund.ts',
    { 'packages/lib/vitest.config.ts': "export default { test: { exclude: ['**/refund*'] } };" },
    '',
  ],
  [
    'all of a suite whose setup cannot be read',
    'packages/app/src/any.ts',
    { 'packages/app/vitest.config.ts': 'export default { test: { setupFiles: find() } };' },
    'pay',
  ],
])('selects %s', async (_, target, tree, expected) => {
  const { targets } = await answerFor(target, { [target]: '', ...tree });
  expect(names(targets[0].tests)).toBe(expected);
});

test('says which config could not be read', async () => {
  const { notes } = await answerFor(RATES, {
    'packages/app/vitest.config.ts': 'export default { test: { include: find() } };',
  });
  expect(notes).toEqual([
    expect.stringMatching(/^packages\/app\/vitest.config.ts cannot be read .*\(include\)/),
  ]);
});

test('a suite is offered apart, with the likeliest test first', async () => {
  const route = 'packages/app/app/api/refunds/route.ts';
  const { targets, commands } = await answerFor(route, {
    'packages/app/package.json': { name: 'app', scripts: { e2e: 'playwright test e2e' } },
    [route]: "export const POST = () => 'Money returned';",
    'packages/app/e2e/about.spec.ts': '',
    'packages/app/e2e/by_text.spec.ts': "expect(page).toContain('Money returned');",
    'packages/app/e2e/by_route.spec.ts': "request.post('/api/refunds');",
  });
  expect([targets[0].tests, commands]).toEqual([[], []]);
  expect(targets[0].suites.map((suite) => ({ ...suite, tests: names(suite.tests) }))).toEqual([
    {
      project: 'app',
      reason: 'it lives in app',
      command: 'npm run e2e -w app',
      tests: 'by_route by_text about',
    },
  ]);
});

test('of the tests that start scripts, only the one that starts the file is offered', async () => {
  const { targets } = await answerFor('packages/app/tools/import.js', {
    'packages/app/package.json': {
      name: 'app',
      scripts: { test: 'vitest run', load: 'node tools/import.js', dump: 'node tools/export.js' },
    },
    'packages/app/tools/import.js': 'run();',
    'packages/app/tools/export.js': 'run();',
    'packages/app/test/in.test.ts': "import 'execa'; execa('npm', ['run', 'load']);",
    'packages/app/test/out.test.ts': "import 'execa'; execa('npm', ['run', 'dump']);",
  });
  expect(targets[0].suites.map(({ tests }) => names(tests))).toEqual(['in']);
});

test.each([
  [
    'whose setup changed',
    'packages/app/dom.ts',
    { test: 'vitest run', dom: 'vitest run -c dom.config.ts' },
    ['test', 'dom'],
  ],
  [
    'that the test script runs',
    'packages/app/src/pay.ts',
    { test: 'npm run new && npm run old', new: 'jest', old: 'OLD=1 jest' },
    ['new', 'old'],
  ],
  [
    'that is usual, otherwise',
    'packages/app/src/pay.ts',
    { test: 'vitest run', dom: 'vitest run -c dom.config.ts' },
    ['test'],
  ],
])('a test that two suites take runs in each %s', async (_, target, scripts, expected) => {
  const { commands } = await answerFor(target, {
    'packages/app/package.json': { name: 'app', scripts },
    'packages/app/dom.config.ts': "export default { test: { setupFiles: './dom.ts' } };",
    'packages/app/dom.ts': '',
  });
  expect(commands.map((command) => command.split(' ')[2])).toEqual(expected);
});
