import { graphOf, usesOf } from '@ctxgraph/graph-testing';
import { beforeEach, expect, test } from 'vitest';

let graph;
beforeEach(async () => {
  graph = await graphOf({
    'tax.ts':
      "import * as all from './index'; export const rate = all; export type Rate = 1; export const zone = 2;",
    'index.ts': "export { rate as vat, type Rate } from './tax';",
    'a.ts': "import { vat } from './index'; import { zone } from './tax'; run(vat, zone);",
    'b.ts': "import * as all from './index'; run(all);",
    'c.ts': "import './tax';",
  });
});

test('the importers of a file', () => {
  expect(graph.edges.importersOf('tax.ts').map(({ path }) => path)).toEqual([
    'a.ts',
    'c.ts',
    'index.ts',
  ]);
  expect(graph.edges.importersOf('gone.ts')).toEqual([]);
});

test('the uses of one declaration, under any name', () => {
  const found = (symbol, kind) =>
    graph.edges
      .usesOf('tax.ts', symbol, kind)
      .map(({ user, use }) => [user.path, use.name, use.isPossible]);
  expect(found('rate')).toEqual([
    ['a.ts', 'vat', undefined],
    ['b.ts', 'vat', true],
  ]);
  expect(found('rate', 'forwards')).toEqual([['index.ts', 'rate', undefined]]);
  expect(found('ra')).toEqual([]);
});

test('the edges that end at a file come in order of user, from those that count', () => {
  const edges = graph.edges.into('tax.ts', ({ path }) => path !== 'b.ts');
  expect(edges.map(({ user, kind, symbol }) => [user.path, kind, symbol].join(' ').trim())).toEqual(
    [
      'a.ts use rate',
      'a.ts use zone',
      'a.ts import',
      'c.ts load',
      'c.ts import',
      'index.ts forward Rate',
      'index.ts forward rate',
      'index.ts import',
    ],
  );
});

test('a file that takes a namespace with its own exports does not use itself', () => {
  expect(usesOf(graph, 'tax.ts')).toEqual([]);
});
