import { edgesOf, entriesOf, graphOf, importedBy } from '@ctxgraph/graph-testing';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test.each([
  [
    'a page, by its script and its stylesheet',
    'web/index.html',
    '<link rel="stylesheet" href="a.css"><!-- <script src="no.js"></script> --><script type="module" src="/b.ts"></script><script type="module">import "./c.js"</script>',
    'web/a.css web/b.ts web/c.js',
    'web/no.js',
  ],
  [
    'a context, by its pattern and depth',
    'a.js',
    "require.context('./icons', false, /^\\.\\/x.*js$/);",
    'icons/x1.js',
    'icons/y.js icons/x/x2.js',
  ],
  [
    "a require in a bundle, unless the bundle's own table answers it",
    'a.js',
    "start({ 1: [function (require) { require('./b.cjs'); require('./c.cjs'); }, { './c.cjs': 2 }] });",
    'b.cjs',
    'c.cjs',
  ],
  [
    'require under another name',
    'a.mjs',
    "const load = createRequire(import.meta.url);\nload('./b.cjs'); other('./c.cjs');",
    'b.cjs',
    'c.cjs',
  ],
  [
    'a glob from its own folder',
    'src/a.ts',
    "connect({ entities: [__dirname + '/**/*.entity{.ts,.js}'] });",
    'src/pets/pet.entity.ts',
    'src/pets/pet.ts',
  ],
  [
    'a folder that is listed',
    'src/a.ts',
    "readdirSync(path.join(__dirname, '..', 'jobs')); serve(join(__dirname, 'public'));",
    'jobs/mail.ts',
    'src/public/b.js',
  ],
  [
    'a file from its own folder',
    'src/a.ts',
    'fork(`${import.meta.dirname}/child.js`);',
    'src/child.ts',
    'child.ts',
  ],
  ['reference types', 'a.ts', '/// <reference types="./env" />', 'env.d.ts', 'other.d.ts'],
  [
    'a CSS module',
    'a.module.css',
    "@value red from './b.css';\n.a { composes: c d from './c.css'; }",
    'b.css c.css',
    'd.css',
  ],
  ['a GraphQL document', 'a.graphql', '#import "./b.graphql"', 'b.graphql', 'c.graphql'],
  [
    'every platform, with any ending',
    'a.ts',
    "import { b } from './b';",
    'b.ios.tsx b.ts b.web.js',
    'b.other.ts',
  ],
  [
    'a declaration beside its script',
    'a.ts',
    "import { b } from './b.mjs';",
    'b.d.mts b.mjs',
    'c.d.ts',
  ],
])('%s', async (_, importer, text, expected, others) => {
  expect(await importedBy(importer, `${expected} ${others}`, { [importer]: text })).toBe(expected);
});

test('a suffix of the tsconfig needs no plain file', async () => {
  const tree = {
    'tsconfig.json': { compilerOptions: { moduleSuffixes: ['.cloud', '.local'] } },
    'a.ts': "import './db';",
  };
  expect(await importedBy('a.ts', 'db.cloud.ts db.local.ts', tree)).toBe('db.cloud.ts db.local.ts');
});

test('a tsconfig that nothing refers to gives aliases', async () => {
  const tree = {
    'app/tsconfig.build.json': { compilerOptions: { paths: { '#lib/*': ['../lib/*'] } } },
    'app/src/a.ts': "import '#lib/b';",
  };
  expect(await importedBy('app/src/a.ts', 'lib/b.ts', tree)).toBe('lib/b.ts');
});

test('workers, scripts and ambient declarations are entry points', async () => {
  const tree = {
    'index.html': '<script src="main.ts"></script>',
    'main.ts': "new Worker(new URL('./a.ts', import.meta.url)); import B from './b?worker';",
    'run.js': '#!/usr/bin/env node',
    'env.d.ts': 'export {}; declare global { const VERSION: string }',
  };
  expect(await entriesOf('vite', 'a.ts b.ts', tree)).toEqual([
    'a.ts: worker',
    'b.ts: worker',
    'env.d.ts: ambient declarations',
    'main.ts: script of index.html',
    'run.js: script',
  ]);
});

test('an ambient module takes nothing from its namesake, and an augmentation does', async () => {
  const graph = await graphOf(
    monorepo(
      { theme: {}, a: {}, b: {} },
      {
        'packages/theme/src/index.ts': '',
        'packages/a/env.d.ts': "declare module 'theme' { export const a: 1; }",
        'packages/b/env.d.ts': "export {}; declare module 'theme' { interface B {} }",
      },
    ),
  );
  expect(edgesOf(graph)).toEqual(['b -> theme (types)']);
});

test('an index that loads its own folder uses the code there, and not the tests', async () => {
  const tree = { 'tasks/index.ts': 'requireDirectory(__dirname);' };
  expect(await importedBy('tasks/index.ts', 'tasks/a.ts tasks/a.test.ts other.ts', tree)).toBe(
    'tasks/a.ts',
  );
});
