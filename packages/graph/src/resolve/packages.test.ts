/** Imports of a workspace package, by name and without node_modules. */

import { edgesOf, fileOf, graphOf, importsOf, usesOf } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const APP = 'packages/app/src/index.ts';

/** What `app` gets when it imports a specifier, with `lib` made of this manifest and these files. */
async function resolved(specifier, manifest, libFiles, tree = {}) {
  const files = libFiles.map((path) => [`packages/lib/${path}`, 'export const x = 1;']);
  const graph = await graphOf(
    monorepo(
      { app: {}, lib: { main: undefined, ...manifest } },
      { ...Object.fromEntries(files), [APP]: `import { x } from '${specifier}';`, ...tree },
    ),
  );
  return importsOf(graph, APP)[0]?.replace('packages/lib/', '') ?? graph.unresolved[0]?.reason;
}

test.each([
  ['main in the source', 'lib', { main: 'src/main.ts' }, 'src/main.ts'],
  ['main in dist', 'lib', { main: 'dist/main.js' }, 'src/main.ts'],
  ['no entry at all', 'lib', {}, 'src/index.ts'],
  ['a folder per format', 'lib', { module: 'build/modern/esm/main.mjs' }, 'src/main.ts'],
  ['a format in the name', 'lib', { main: 'dist/main.cjs.js' }, 'src/main.ts'],
  ['output named after the package', 'lib', { main: 'dist/lib.umd.js' }, 'src/index.ts'],
  ['only types', 'lib', { types: 'dist/main.d.ts' }, 'src/main.ts'],
  ['a source field', 'lib', { source: 'src/a/b.ts', main: 'dist/main.js' }, 'src/a/b.ts'],
  ['a deep import of output', 'lib/dist/a/b', { main: 'dist/main.js' }, 'src/a/b.ts'],
  ['a subpath', 'lib/b', { exports: { './b': { import: './dist/a/b.js' } } }, 'src/a/b.ts'],
  ['a wildcard', 'lib/x/b', { exports: { './x/*': './dist/a/*.js' } }, 'src/a/b.ts'],
  ['require alone', 'lib', { exports: { require: './dist/main.cjs' } }, 'src/main.ts'],
  [
    'a custom condition',
    'lib',
    { exports: { '@acme/src': './src/a/b.ts', default: './dist/main.js' } },
    'src/a/b.ts',
  ],
  ['a renamed bundle', 'lib/main', { exports: { './main': './dist/bundle-2.js' } }, 'src/main.ts'],
  [
    'a subpath that is not exported',
    'lib/main',
    { exports: { '.': './dist/index.js' } },
    'no-source',
  ],
  [
    'a blocked subpath',
    'lib/a/b',
    { exports: { './*': './dist/*.js', './a/*': null } },
    'no-source',
  ],
  [
    'no match by file name alone',
    'lib/c',
    { exports: { './c': './dist/c/index.js' } },
    'no-source',
  ],
])('%s', async (_, specifier, manifest, expected) => {
  expect(await resolved(specifier, manifest, ['src/index.ts', 'src/main.ts', 'src/a/b.ts'])).toBe(
    expected,
  );
});

test('maps output back through outDir and rootDir', async () => {
  const tsconfig = { compilerOptions: { outDir: 'target/js', rootDir: 'code' } };
  const tree = { 'packages/lib/tsconfig.build.json': tsconfig };
  expect(
    await resolved('lib', { main: 'target/js/api.js' }, ['code/api.ts', 'src/api.ts'], tree),
  ).toBe('code/api.ts');
});

test('prefers the source to a dist that is committed', async () => {
  expect(await resolved('lib', { main: 'dist/index.js' }, ['dist/index.js', 'src/index.ts'])).toBe(
    'src/index.ts',
  );
});

test('a stated source is the only one', async () => {
  const graph = await graphOf(
    monorepo(
      { app: {}, lib: { source: 'src/index.ts', exports: './dist/index.js' } },
      {
        [APP]: "import { x } from 'lib';",
        'packages/lib/tsconfig.json': { compilerOptions: { rootDir: '.', outDir: 'dist' } },
        'packages/lib/index.ts': 'export const x = 1;',
        'packages/lib/src/index.ts': 'export const x = 2;',
      },
    ),
  );
  expect(usesOf(graph, APP)).toEqual(['packages/lib/src/index.ts#x']);
});

test('uses every file that a condition may select', async () => {
  const graph = await graphOf(
    monorepo(
      { app: {}, lib: { exports: { browser: './dist/web.js', default: './dist/node.js' } } },
      {
        [APP]: "import { x } from 'lib';",
        'packages/lib/src/web.ts': 'export const x = 1;',
        'packages/lib/src/node.ts': 'export const x = 2;',
      },
    ),
  );
  expect(usesOf(graph, APP)).toEqual(['packages/lib/src/node.ts#x', 'packages/lib/src/web.ts#x']);
});

test.each([
  ['^2.0.0', ['app -> lib (runtime)']],
  ['workspace:^', ['app -> lib (runtime)']],
  ['file:../lib', ['app -> lib (runtime)']],
  ['^1.0.0', []],
  ['npm:other@2', []],
])('the range %s', async (range, edges) => {
  const graph = await graphOf(
    monorepo(
      { app: { dependencies: { lib: range } }, lib: { version: '2.1.0' } },
      { [APP]: "import 'lib';", 'packages/lib/src/index.ts': '' },
    ),
  );
  expect(edgesOf(graph)).toEqual(edges);
});

test('pnpm links an npm: alias of a package that is here', async () => {
  const tree = {
    'pnpm-lock.yaml': '',
    'packages/app/package.json': { name: 'app', dependencies: { x: 'npm:lib' } },
  };
  expect(await resolved('x', { version: '1.0.0' }, ['src/index.ts'], tree)).toBe('src/index.ts');
});

test('a wildcard offers each file under the specifier that works', async () => {
  const exports = { './*': './dist/*.js', './private': null };
  const files = ['one', 'deep/two', 'private'].map((name) => [`packages/lib/src/${name}.ts`, '']);
  const graph = await graphOf(monorepo({ lib: { exports } }, Object.fromEntries(files)));
  expect(graph.projects.get('lib').entries.map(({ specifier }) => specifier)).toEqual([
    'lib/deep/two',
    'lib/one',
  ]);
});

test('stays a dependency when its source is not found, at unknown risk', async () => {
  const graph = await graphOf(
    monorepo(
      { app: {}, lib: { exports: { './x': './dist/x.js' } } },
      { [APP]: "import 'lib/x';", 'packages/lib/code/y.ts': 'export const y = 1;' },
    ),
  );
  expect(edgesOf(graph)).toEqual(['app -> lib (runtime)']);
  expect(fileOf(graph, 'packages/lib/code/y.ts').risk.level).toBe('unknown');
});

test.each([
  [{ demo: './src/fake.ts', default: './src/real.ts' }, 'real'],
  [{ demo: './src/fake.ts', default: './dist/real.js' }, 'real'],
  [{ source: './src/fake.ts', default: './src/real.ts' }, 'fake'],
  [{ browser: { development: './src/fake.ts' }, default: './src/real.ts' }, 'real'],
])('no condition of %j hides another', async (exports, imported) => {
  const graph = await graphOf(
    monorepo(
      { app: {}, lib: { exports } },
      {
        [APP]: "import { x } from 'lib';",
        'packages/lib/src/fake.ts': 'export const x = 1;',
        'packages/lib/src/real.ts': 'export const x = 2;',
      },
    ),
  );
  expect(usesOf(graph, APP)).toEqual(['packages/lib/src/fake.ts#x', 'packages/lib/src/real.ts#x']);
  expect(importsOf(graph, APP)).toEqual([`packages/lib/src/${imported}.ts`]);
});

test.each([
  ['own', 'link:./code', 'own/deep/b', ['code/deep/b.ts']],
  ['own', 'file:code/deep', 'own', ['code/deep/index.ts']],
  ['@x/own', 'portal:./code', '@x/own/deep', ['code/deep/index.ts']],
  ['@', 'link:./code', '@/deep/b', ['code/deep/b.ts']],
  ['own', './code', 'own/deep/b', ['code/deep/b.ts']],
  ['own', 'file:./own.tgz', 'own', []],
  ['own', 'link:../elsewhere', 'own', []],
])('%s as %s, without a manifest', async (name, range, specifier, imports) => {
  const graph = await graphOf({
    'package.json': { dependencies: { [name]: range } },
    'a.ts': `import '${specifier}';`,
    'code/deep/b.ts': '',
    'code/deep/index.ts': '',
    'own.tgz': '',
  });
  expect(importsOf(graph, 'a.ts')).toEqual(imports);
  expect(graph.unresolved).toEqual([]);
});

test('a subpath that is named like a format keeps its own source', async () => {
  const exports = { '.': './dist/browser/index.js', './node': './dist/node/index.js' };
  const files = ['src/index.ts', 'src/node.ts', 'src/browser.ts'];
  expect(await resolved('lib/node', { exports }, files)).toBe('src/node.ts');
  expect(await resolved('lib', { exports }, files)).toBe('src/index.ts');
});
