import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { closure } from '@ctxgraph/workspace';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { componentsOf, propagate } from './components';

const testsOf = (graph, path) => fileOf(graph, path).tests.nearest;

describe('tests', () => {
  const BARREL = {
    'index.ts': "export * from './a'; export * from './b';",
    'a.ts':
      "import { deep } from './deep'; import type { T } from './types'; export const a = deep;",
    'b.ts': 'export const b = 1;',
    'deep.ts': 'export const deep = 1;',
    'types.ts': 'export type T = 1;',
  };

  test('reach what they use through a barrel, and not its other files', async () => {
    const graph = await graphOf({ ...BARREL, 'x.test.ts': "import { a } from './index';" });
    const reached = [...graph.files.values()].filter(({ tests }) => tests.nearest.length > 0);
    expect(reached.map(({ path }) => path)).toEqual(['a.ts', 'deep.ts', 'index.ts']);
    expect(
      [...graph.files.values()].filter(({ untested }) => untested).map(({ path }) => path),
    ).toEqual(['b.ts']);
  });

  test('come nearest first, a namesake before its equals', async () => {
    const direct = "import { deep } from './deep';";
    const graph = await graphOf({
      ...BARREL,
      'a.test.ts': "import { a } from './a';",
      'c.test.ts': direct,
      'deep.test.ts': direct,
    });
    expect(testsOf(graph, 'deep.ts')).toEqual(['deep.test.ts', 'c.test.ts', 'a.test.ts']);
  });

  test('follow types only if they are type tests', async () => {
    const code = "import { a } from './a';";
    expect(
      testsOf(await graphOf({ ...BARREL, 'a.test.ts': code, 'a.test-d.ts': code }), 'types.ts'),
    ).toEqual(['a.test-d.ts']);
  });

  test("reach a barrel's side effects", async () => {
    const tree = { 'index.ts': "import './patch'; export * from './b';", 'patch.ts': 'patch();' };
    expect(
      testsOf(
        await graphOf({ ...BARREL, ...tree, 'x.test.ts': "import { b } from '.';" }),
        'patch.ts',
      ),
    ).toEqual(['x.test.ts']);
  });

  test.each([
    {
      'vitest.config.ts':
        "export default { test: { setupFiles: [resolve(__dirname, 'prepare.ts')] } };",
    },
    {
      'vitest.config.ts': "export { default } from './shared.config';",
      'shared.config.ts': "export default { test: { setupFiles: './prepare' } };",
    },
    { 'jest.config.js': "module.exports = { setupFilesAfterEnv: ['<rootDir>/prepare.ts'] };" },
    { 'package.json': { jest: { setupFiles: ['./prepare.ts'] } } },
  ])('reach what their setup files use: %j', async (config) => {
    const graph = await graphOf({
      ...BARREL,
      ...config,
      'prepare.ts': "import { b } from './b';",
      'src/x.test.ts': '',
    });
    expect([testsOf(graph, 'b.ts'), fileOf(graph, 'prepare.ts').kind]).toEqual([
      ['src/x.test.ts'],
      'support',
    ]);
  });

  test('reach a manual mock, and not the module that it replaces', async () => {
    const graph = await graphOf({
      ...BARREL,
      '__mocks__/a.ts': "import { b } from '../b';",
      'x.test.ts': "vi.mock('./a');",
    });
    expect([testsOf(graph, 'b.ts'), testsOf(graph, 'a.ts')]).toEqual([['x.test.ts'], []]);
  });

  test('reach what a mocking helper loads, and not a path that is only worked out', async () => {
    const graph = await graphOf({
      ...BARREL,
      'x.test.ts': "t.mock('./b', {}); new URL('./a.ts', import.meta.url);",
    });
    expect(['b.ts', 'a.ts', 'deep.ts'].map((path) => testsOf(graph, path))).toEqual([
      ['x.test.ts'],
      [],
      [],
    ]);
  });

  test('do not use all that a partial mock keeps', async () => {
    const mock =
      "vi.mock('./index', async () => ({ ...(await vi.importActual('./index')), a: 2 }));";
    expect(fileOf(await graphOf({ ...BARREL, 'x.test.ts': mock }), 'x.test.ts').uses).toEqual([]);
  });
});

describe('cycles', () => {
  test.each([
    ["import { a } from 'a'; a();", [['a', 'b']], true],
    ["import type { a } from 'a';", [], false],
    ["import { A } from 'a';", [], false],
    ["import { a } from 'a'; let x: typeof a;", [], false],
    ["const lazy = () => import('a');", [['a', 'b']], false],
  ])('%s', async (back, cycles, filesInCycle) => {
    const graph = await graphOf(
      monorepo(
        { a: {}, b: {} },
        {
          'packages/a/src/index.ts':
            "import { b } from 'b'; export const a = b; export interface A {}",
          'packages/b/src/index.ts': `${back} export const b = 1;`,
        },
      ),
    );
    expect(graph.cycles).toEqual(cycles);
    expect(
      fileOf(graph, 'packages/a/src/index.ts').risk.reasons.some(({ kind }) => kind === 'in-cycle'),
    ).toBe(filesInCycle);
  });
});

describe('risk', () => {
  test('is unknown where a computed import may lead, and in other languages', async () => {
    const graph = await graphOf({
      'a.ts':
        "import './plain'; import './plugins/p'; import(`./plugins/${name}.js`); import(name);",
      'plain.ts': 'export const p = 1;',
      'plugins/p.ts': 'export const p = 1;',
      'x.py': '',
    });
    expect(
      ['plain.ts', 'plugins/p.ts', 'x.py'].map((path) => fileOf(graph, path).risk.level),
    ).toEqual(['low', 'unknown', 'unknown']);
  });
});

test('propagation equals a search from every node', () => {
  const graphs = fc.array(fc.array(fc.nat(11), { maxLength: 3 }), { minLength: 12, maxLength: 12 });
  fc.assert(
    fc.property(graphs, (edges) => {
      const expected = edges.map(() => 0);
      for (const start of edges.keys()) {
        for (const node of closure([start], (id) => edges[id])) expected[node] |= 1 << start;
      }
      const valueAt = propagate(
        componentsOf(edges),
        (id) => 1 << id,
        (a, b) => a | b,
      );
      expect(edges.map((_, id) => valueAt(id))).toEqual(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});
