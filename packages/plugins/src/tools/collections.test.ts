import { entriesOf, fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const running = (name: string, collection: string): string =>
  `const runner = new Runner('x', join(__dirname, '${collection}'));
   it('runs', () => runner.runSchematic(${name}, {}));`;

test('what a collection lists is an entry point', async () => {
  expect(
    await entriesOf('a', 'src/lib.ts src/pack.ts src/v2.ts', {
      'generators.json': { generators: { lib: { factory: './src/lib#make' } } },
      'executors.json': { executors: { pack: { implementation: './dist/src/pack' } } },
      'migrations.json': { generators: { v2: { implementation: './src/v2' } } },
    }),
  ).toEqual([
    'src/lib.ts: Nx generator lib',
    'src/pack.ts: Nx executor pack',
    'src/v2.ts: migration',
  ]);
});

test('a test that runs a schematic by name reaches its factory, schema and templates, and no other', async () => {
  const graph = await graphOf({
    'kit/collection.json': {
      schematics: {
        page: { factory: './page', schema: './page/schema.json', aliases: ['p'] },
        form: { factory: './form/index#form' },
      },
    },
    'kit/page/index.ts':
      "import { url } from '@angular-devkit/schematics'; export default () => url('../shared');",
    'kit/page/schema.json': {},
    'kit/page/files/__name__.ts.template': '',
    'kit/shared/.keep.template': '',
    'kit/form/index.ts': 'export const form = () => {};',
    'kit/form/any.spec.ts': running('name', '../collection.json'),
    'old/collection.json': { schematics: { p: { factory: './page' } } },
    'old/page.ts': 'export default () => {};',
    'kit.spec.ts': running("'p'", 'kit/collection.json'),
  });
  const testsOf = (path: string): string[] => fileOf(graph, path).tests.nearest;
  for (const path of [
    'page/index.ts',
    'page/schema.json',
    'page/files/__name__.ts.template',
    'shared/.keep.template',
  ])
    expect(testsOf(`kit/${path}`)).toEqual(['kit.spec.ts']);
  expect(testsOf('kit/form/index.ts')).toEqual(['kit/form/any.spec.ts']);
  expect(testsOf('old/page.ts')).toEqual([]);
});

test('an Nx generator uses the templates that it copies', async () => {
  const graph = await graphOf({
    'lib/copy.ts':
      "import { generateFiles } from '@nx/devkit'; generateFiles(tree, join(__dirname, '../parts', style), '.', {});",
    'parts/css/a.css__tmpl__': '',
  });
  expect(fileOf(graph, 'parts/css/a.css__tmpl__').users).toEqual(['lib/copy.ts']);
});
