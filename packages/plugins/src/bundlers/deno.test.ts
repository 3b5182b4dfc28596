import { edgesOf, fileOf, graphAt } from '@ctxgraph/graph-testing';
import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test('a workspace with an import map and no package.json', async () => {
  const graph = await graphAt(
    folderWith({
      'deno.jsonc': { workspace: ['./libs/*'], imports: { '@/': './libs/', z: 'npm:zod@4' } },
      'libs/a/deno.json': { name: '@x/a', exports: { '.': './mod.ts' } },
      'libs/a/mod.ts': "import '@x/b/sum'; import '@/b/other.ts'; import 'z';",
      'libs/b/deno.json': { name: '@x/b', exports: { './sum': './sum.ts' } },
      'libs/b/sum.ts': '',
      'libs/b/other.ts': '',
    }),
  );
  expect(edgesOf(graph)).toEqual(['@x/a -> @x/b (runtime)']);
  expect(fileOf(graph, 'libs/a/mod.ts')).toMatchObject({
    imports: [{ file: 'libs/b/other.ts' }, { file: 'libs/b/sum.ts' }],
    externals: ['zod'],
  });
});

test.each([
  ['package.json', { scripts: { start: 'deno run --import-map=maps/a.json main.ts' } }],
  ['deno.json', { tasks: { test: { command: 'deno test --import-map maps/a.json' } } }],
])('an import map that a command in %s names', async (name, config) => {
  const graph = await graphAt(
    folderWith({
      [name]: config,
      'maps/a.json': { imports: { 'util/': '../shared/' } },
      'main.ts': "import 'util/sum.ts';",
      'shared/sum.ts': '',
    }),
  );
  expect(fileOf(graph, 'main.ts').imports).toMatchObject([{ file: 'shared/sum.ts' }]);
});
