import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const RATE = 'packages/bank/src/rate.ts';

async function reachWith(prelude, tree = {}, script = 'vitest run') {
  const graph = await graphOf(
    monorepo(
      { api: { scripts: { test: script } }, bank: { main: 'src/index.ts' } },
      {
        'packages/bank/src/index.ts': "export * from './pay';",
        'packages/bank/src/pay.ts':
          "import { rate } from './rate'; export const pay = () => rate();",
        [RATE]: 'export const rate = () => 1;',
        'packages/api/src/order.ts':
          "import { pay } from 'bank'; export const order = () => pay();",
        'packages/api/src/order.test.ts': `import { order } from './order';\n${prelude}\nit('a', order);`,
        ...tree,
      },
    ),
  );
  const { projects, isBehindMocks } = fileOf(graph, RATE).tests;
  return { projects, isBehindMocks, untested: fileOf(graph, RATE).untested };
}

const REACHED = { projects: ['api'], isBehindMocks: false, untested: false };
const BEHIND = { projects: [], isBehindMocks: true, untested: false };

test.each([
  ['no mock', '', REACHED],
  ['a mock of the barrel', "vi.mock('bank', () => ({}));", BEHIND],
  ['a mock of the file on the way', "vi.doMock('../../bank/src/pay', () => ({}));", BEHIND],
  ['an automock', "vi.mock('bank');", BEHIND],
  ["Bun's mock", "mock.module('bank', () => ({}));", BEHIND],
  ["Node's mock", "mock.module('bank', { namedExports: {} });", BEHIND],
  ['a mock that keeps the real module', "vi.mock('bank', (real) => real());", REACHED],
])('a test with %s', async (_, prelude, expected) => {
  expect(await reachWith(prelude)).toEqual(expected);
});

test("a setup file's mock holds for each test", async () => {
  const tree = {
    'packages/api/vitest.config.ts': "export default { test: { setupFiles: ['./setup.ts'] } };",
    'packages/api/setup.ts': "vi.mock('bank', () => ({}));",
  };
  expect(await reachWith('', tree)).toEqual(BEHIND);
});

test('a way beside the mock counts, and so does another test', async () => {
  const mock = "vi.mock('bank', () => ({}));";
  const order =
    "import { pay } from 'bank'; import { rate } from '../../bank/src/rate'; export const order = () => pay(rate);";
  expect(await reachWith(mock, { 'packages/api/src/order.ts': order })).toEqual(REACHED);
  const other = "import { order } from './order'; it('b', order);";
  expect(await reachWith(mock, { 'packages/api/src/other.test.ts': other })).toEqual(REACHED);
});
