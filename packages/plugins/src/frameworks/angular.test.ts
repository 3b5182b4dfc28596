import { edgesOf, fileOf, graphOf, importsOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('a workspace of the Angular CLI', async () => {
  const build = {
    options: {
      browser: 'projects/shop/src/main.ts',
      stylePreprocessorOptions: { includePaths: ['styles'] },
    },
  };
  const graph = await graphOf({
    'angular.json': {
      projects: {
        shop: { root: 'projects/shop', architect: { build } },
        ui: { root: 'projects/ui' },
      },
    },
    'styles/_colours.scss': '',
    'projects/shop/src/main.ts':
      "import { open } from '@acme/ui/dialog'; @Component({ templateUrl: 'main.html', styleUrls: ['./main.scss'] }) class Shop { a = open; }",
    'projects/shop/src/main.html': '',
    'projects/shop/src/main.scss': "@use 'colours';",
    'projects/ui/package.json': { name: '@acme/ui', version: '1.0.0' },
    'projects/ui/ng-package.json': {},
    'projects/ui/dialog/ng-package.json': { lib: { entryFile: 'api.ts' } },
    'projects/ui/dialog/api.ts': 'export const open = 1;',
  });
  const main = 'projects/shop/src/main.ts';
  expect(edgesOf(graph)).toEqual(['shop -> @acme/ui (runtime)']);
  expect(importsOf(graph, main)).toEqual([
    'projects/shop/src/main.html',
    'projects/shop/src/main.scss',
    'projects/ui/dialog/api.ts',
  ]);
  expect(importsOf(graph, 'projects/shop/src/main.scss')).toEqual(['styles/_colours.scss']);
  expect(fileOf(graph, main).entry).toEqual({ kind: 'main file of the target', name: 'build' });
  expect(fileOf(graph, 'projects/ui/dialog/api.ts').risk.reasons).toContainEqual({
    kind: 'published',
  });
});
