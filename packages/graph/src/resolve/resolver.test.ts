import { folderWith, linkTo, monorepo, write } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';
import { edgesOf, fileOf, graphAt, graphOf, importsOf, usesOf } from '../__tests__/graphs';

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

describe('a workspace package, by name and without node_modules', () => {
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
    [
      'a renamed bundle',
      'lib/main',
      { exports: { './main': './dist/bundle-2.js' } },
      'src/main.ts',
    ],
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
    expect(
      await resolved('lib', { main: 'dist/index.js' }, ['dist/index.js', 'src/index.ts']),
    ).toBe('src/index.ts');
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
});

describe('paths', () => {
  test('an import of a document means the same before it is written', async () => {
    const graph = await graphOf({ 'a.ts': "import text from './AGENTS.md?raw';" });
    expect(graph.unresolved).toEqual([]);
  });

  test.each([
    ['./x.js', 'x.ts'],
    ['./x.js', 'x.tsx'],
    ['./x.mjs', 'x.mts'],
    ['./x.cjs', 'x.cts'],
    ['./x', 'x/index.jsx'],
    ['./x', 'x.d.ts'],
    ['./x.model', 'x.model.ts'],
    ['./x.svelte', 'x.svelte.ts'],
    ['./x.txt?raw', 'x.txt'],
    ['./x.json', 'x.json'],
    ['./x.module.css', 'x.module.css'],
    ['!!raw-loader!./x.js', 'x.js'],
    ['./x', 'x.ios.tsx'],
  ])('%s means %s', async (specifier, file) => {
    expect(
      importsOf(await graphOf({ 'a.ts': `import '${specifier}';`, [file]: '' }), 'a.ts'),
    ).toEqual([file]);
  });

  test('"." means the folder, not the file beside it', async () => {
    const graph = await graphOf({ 'x/a.ts': "import '.';", 'x/index.ts': '', 'x.ts': '' });
    expect(importsOf(graph, 'x/a.ts')).toEqual(['x/index.ts']);
  });

  test('types come from a declaration file, and values from the script beside it', async () => {
    const graph = await graphOf({
      'a.ts': "import type { T } from './x.js'; import { v } from './x.js'; v as T;",
      'x.js': 'export const v = 1;',
      'x.d.ts': 'export type T = 1;',
    });
    expect(usesOf(graph, 'a.ts')).toEqual(['type x.d.ts#T', 'x.js#v']);
  });

  test('symbolic links lead to the real file', async () => {
    const graph = await graphOf({
      'a.ts': "import './alias'; import './there/c';",
      'real/b.ts': '',
      'real/c.ts': '',
      'alias.ts': linkTo('real/b.ts'),
      there: linkTo('real'),
    });
    expect(importsOf(graph, 'a.ts')).toEqual(['real/b.ts', 'real/c.ts']);
  });

  test('an ignored file counts the same whether it exists or not', async () => {
    const root = folderWith({
      'package.json': {},
      '.gitignore': '*.gen.ts',
      'a.ts': "import './b.gen';",
    });
    const without = await graphAt(root);
    write(root, { 'b.gen.ts': "import './a';" });
    expect([...(await graphAt(root)).files.values()]).toEqual([...without.files.values()]);
    expect(without.unresolved).toMatchObject([{ specifier: './b.gen', reason: 'generated' }]);
  });

  test('packages, built-ins and virtual modules are not unresolved; unknown aliases are', async () => {
    const specifiers = [
      'zod/mini',
      'node:fs',
      'path',
      'astro:content',
      '$app/state',
      '~/x',
      './gone',
      'ui/button',
    ];
    const graph = await graphOf({
      'src/a.ts': specifiers.map((specifier) => `import '${specifier}';`).join(''),
      'src/ui/button.ts': '',
    });
    expect(fileOf(graph, 'src/a.ts').externals).toEqual(['zod']);
    expect(graph.unresolved.map(({ specifier }) => specifier)).toEqual([
      './gone',
      'ui/button',
      '~/x',
    ]);
  });
});

describe('aliases', () => {
  const source = { 'src/a.ts': "import '@/b';", 'src/b.ts': '' };
  const paths = { compilerOptions: { paths: { '@/*': ['./src/*'] } } };

  test.each([
    [
      'with comments and trailing commas',
      {
        'tsconfig.json': '{ // why\n "compilerOptions": { "paths": { "@/*": ["./src/*",], }, }, }',
      },
    ],
    ['in a jsconfig', { 'jsconfig.json': paths }],
    [
      'relative to the base that states them',
      {
        'tsconfig.json': { extends: ['./config/middle'] },
        'config/middle.json': { extends: './base.json' },
        'config/base.json': { compilerOptions: { paths: { '@/*': ['../missing/*', '../src/*'] } } },
      },
    ],
    [
      'relative to baseUrl',
      { 'tsconfig.json': { compilerOptions: { baseUrl: 'src', paths: { '@/*': ['*'] } } } },
    ],
    [
      'beside an extends that is not installed',
      { 'tsconfig.json': { extends: '@tsconfig/node20', ...paths } },
    ],
    [
      'in the referenced project that includes the file',
      {
        'tsconfig.json': {
          files: [],
          references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
        },
        'tsconfig.node.json': {
          include: ['other'],
          compilerOptions: { paths: { '@/*': ['./other/*'] } },
        },
        'tsconfig.app.json': { include: ['src'], ...paths },
        'other/b.ts': '',
      },
    ],
    ['from the config', { 'ctx.config.yaml': 'aliases:\n  "@/*": src/*' }],
  ])('%s', async (_, tree) => {
    expect(importsOf(await graphOf({ ...source, ...tree }), 'src/a.ts')).toEqual(['src/b.ts']);
  });

  test('a base in a workspace package, with ${configDir}', async () => {
    const graph = await graphOf(
      monorepo(
        { app: {}, config: {} },
        {
          'packages/config/base.json': {
            compilerOptions: { paths: { '~/*': ['${configDir}/src/*'] } },
          },
          'packages/app/tsconfig.json': { extends: 'config/base.json' },
          [APP]: "import '~/b';",
          'packages/app/src/b.ts': '',
        },
      ),
    );
    expect(importsOf(graph, APP)).toEqual(['packages/app/src/b.ts']);
    expect(edgesOf(graph)).toEqual(['app -> config (config)']);
  });

  test('package.json imports, into output and to other packages', async () => {
    const graph = await graphOf({
      'package.json': {
        imports: { '#lib/*': { types: './dist/*.d.ts', default: './dist/*.js' }, '#z': 'zod' },
      },
      'src/a.ts': "import '#lib/b'; import '#z';",
      'src/b.ts': '',
    });
    expect(fileOf(graph, 'src/a.ts')).toMatchObject({
      imports: [{ file: 'src/b.ts' }],
      externals: ['zod'],
    });
  });

  test("SvelteKit's $lib, whose tsconfig is generated", async () => {
    const graph = await graphOf({
      'svelte.config.js': '',
      'src/a.ts': "import '$lib/b';",
      'src/lib/b.ts': '',
    });
    expect(importsOf(graph, 'src/a.ts')).toEqual(['src/lib/b.ts']);
  });

  test('a malformed tsconfig stops the run, unless it is a fixture', async () => {
    const broken = '{\n  "compilerOptions": {\n    "a" 1 } }';
    await expect(graphOf({ 'tsconfig.json': broken, 'a.ts': '' })).rejects.toThrow(
      'tsconfig.json:3: not valid JSON',
    );
    expect(
      (await graphOf({ 'fixtures/tsconfig.json': broken, 'fixtures/a.ts': '' })).warnings,
    ).toEqual([]);
  });

  test('a circle of extends is named', async () => {
    const tree = {
      'tsconfig.json': { extends: './b.json' },
      'b.json': { extends: './tsconfig.json' },
    };
    await expect(graphOf(tree)).rejects.toThrow('"extends" leads back to this file');
  });
});
