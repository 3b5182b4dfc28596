import { edgesOf, fileOf, graphAt, graphOf, importsOf, usesOf } from '@ctxgraph/graph-testing';
import { folderWith, linkTo, monorepo, write } from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';

const APP = 'packages/app/src/index.ts';

describe('paths', () => {
  test('an import of a document means the same before it is written', async () => {
    const graph = await graphOf(
      monorepo({ lib: {} }, { 'a.ts': "import './AGENTS.md?raw'; import 'lib/INDEX.md';" }),
    );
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

test("a runner's alias for one application does not lead another's own imports there", async () => {
  const own = { compilerOptions: { paths: { '@/*': ['./*'] } } };
  const { projects } = await graphOf({
    'package.json': { name: 'root', workspaces: ['apps/*'] },
    'vitest.config.ts':
      "export default { resolve: { alias: { '@': resolve(__dirname, 'apps/web') } } };",
    'apps/web/package.json': { name: 'web' },
    'apps/web/list.ts': 'export const list = 1;',
    'apps/web/list.test.ts': "import { list } from '@/list';",
    'apps/phone/package.json': { name: 'phone' },
    'apps/phone/tsconfig.json': own,
    'apps/phone/list.ts': 'export const list = 2;',
    'apps/phone/home.ts': "import { list } from '@/list'; list();",
  });
  expect(projects.get('web').risk.reasons.map(({ kind }) => kind)).not.toContain('users');
});
