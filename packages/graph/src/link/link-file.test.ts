import { fileOf, graphOf, importsOf, usesOf } from '@ctxgraph/graph-testing';
import { describe, expect, test } from 'vitest';

const LIBRARY = {
  'a.ts':
    'export const a = 1; export const a2 = 2; export type A = 1; export default class Main {}',
  'b.ts': 'export function b() {}',
};

async function uses(main, tree = {}, path = 'main.tsx') {
  return usesOf(await graphOf({ ...LIBRARY, ...tree, [path]: main }), path);
}

describe('barrels', () => {
  test.each([
    ['a rename', "export { a as x } from './a'; export * from './b';", ['a.ts#a']],
    ['a default', "export { default as x } from './a';", ['a.ts#default']],
    ['import, then export', "import { a as y } from './a'; export { y as x };", ['a.ts#a']],
    ['export type', "export type { a as x } from './a';", ['type a.ts#a']],
    ['a value made from an import', "import { a } from './a'; export const x = a;", ['index.ts#x']],
    ['a name from outside', "export { x } from 'zod';", []],
    ['a name that nothing exports', "export * from './a';", []],
  ])('%s', async (_, barrel, expected) => {
    expect(await uses("import { x } from './index'; x();", { 'index.ts': barrel })).toEqual(
      expected,
    );
  });

  test('export * passes on no default, and a nearer name hides a farther one', async () => {
    const tree = { 'index.ts': "export * from './a'; export const a2 = 3;" };
    expect(await uses("import * as all from './index'; use(all);", tree)).toEqual([
      'type a.ts#A',
      'a.ts#a',
      'index.ts#a2',
    ]);
  });

  test('export * as is followed by member', async () => {
    const tree = { 'index.ts': "export * as ns from './a';" };
    expect(await uses("import { ns } from './index'; ns.a2;", tree)).toEqual(['a.ts#a2']);
  });

  test('cycles among barrels end', async () => {
    const tree = {
      'one.ts':
        "export * from './two'; export * from './a'; export { loop } from './two'; export * as self from './one';",
      'two.ts': "export * from './one'; export * from './b'; export { loop } from './one';",
    };
    expect(await uses("import { a, b, loop } from './two'; a(b, loop);", tree)).toEqual([
      'a.ts#a',
      'b.ts#b',
    ]);
    expect(await uses("import { self } from './one'; use(self);", tree)).toEqual([
      'type a.ts#A',
      'a.ts#a',
      'a.ts#a2',
      'b.ts#b',
    ]);
  });
});

describe('namespaces', () => {
  const ALL = ['type a.ts#A', 'a.ts#a', 'a.ts#a2', 'a.ts#default'];
  test.each([
    ['ns.a; ns?.["a2"]; other.ns; ({ ns: 1 }); "ns"; // ns', ['a.ts#a', 'a.ts#a2']],
    ['const { a } = ns;', ['a.ts#a']],
    ['<ns.a></ns.a>;', ['a.ts#a']],
    ['let v: typeof ns.a;', ['type a.ts#a']],
    ['ns.a; use(ns);', ALL],
    ['ns[key];', ALL],
    ['use({ ns });', ALL],
    ['const { a, ...rest } = ns;', ALL],
  ])('%s', async (code, expected) => {
    expect(await uses(`import * as ns from './a'; ${code}`)).toEqual(expected);
  });
});

describe('forms of import', () => {
  test.each([
    ["const { a } = await import('./a');", ['a.ts#a']],
    ['(await import(`./a`)).a2;', ['a.ts#a2']],
    ["import('./a').then((m) => m.a); import('./a').then(({ a2 }) => a2);", ['a.ts#a', 'a.ts#a2']],
    ["lazy(() => import(/* chunk */ './b'));", ['b.ts#b']],
    ["@Module({ load: () => import('./b') }) export class M {}", ['b.ts#b']],
    ["type T = import('./a').A;", ['type a.ts#A']],
    ["import x = require('./a'); x.a;", ['a.ts#a']],
    ["const x = require(path.join(__dirname, 'a')); x.a;", ['a.ts#a']],
    ["import.meta.glob(['./*.ts', '!./a.ts']);", ['b.ts#b']],
    ["import Main from './a'; let m: Main;", ['type a.ts#default']],
    ["import Main from './a'; @Injectable() class S { constructor(m: Main) {} }", ['a.ts#default']],
    [
      "'😀 é'; const s = \"require('./a')\"; other.require('./a'); // import('./a')\nrequire('./b').b;",
      ['b.ts#b'],
    ],
  ])('%s', async (code, expected) => {
    expect(await uses(code)).toEqual(expected);
  });

  test('the JSDoc types of a JavaScript file', async () => {
    const code =
      "/** @import { A } from './a' */\n/** @type {import('./b').b} */ let x; /** See import('./c'). */";
    expect(await uses(code, { 'c.ts': 'export const c = 1;' }, 'main.js')).toEqual([
      'type a.ts#A',
      'type b.ts#b',
    ]);
  });

  test('a worker by URL is loaded, and a URL that is no file is no fault', async () => {
    const graph = await graphOf({
      'w.ts': '',
      'm.ts': "new Worker(new URL('./w.ts', import.meta.url)); new URL('./out', import.meta.url);",
    });
    expect([fileOf(graph, 'm.ts').loads, graph.unresolved]).toEqual([['w.ts'], []]);
  });

  test('stylesheets import each other', async () => {
    const graph = await graphOf({
      'a.scss': "@use 'sass:math'; @use 'ui/theme'; // @import './b';",
      'ui/_theme.scss': '',
      'b.scss': '',
    });
    expect([importsOf(graph, 'a.scss'), graph.unresolved]).toEqual([['ui/_theme.scss'], []]);
  });
});

describe('CommonJS', () => {
  test.each([
    ['module.exports = { x() {}, y: 1 };', ['lib.cjs#x']],
    ['exports.x = 1; exports.y = 2;', ['lib.cjs#x']],
    ['module.exports = class {};', ['lib.cjs#default']],
    ["module.exports = { x: require('./a').a };", ['a.ts#a']],
    ["const { a: x } = require('./a'); module.exports = { x };", ['a.ts#a']],
    ["module.exports = { ...require('./x.cjs') };", ['x.cjs#x']],
    ["if (dev) { module.exports = require('./x.cjs'); }", ['x.cjs#x']],
    ["exports.x = void 0; __exportStar(require('./x.cjs'), exports);", ['x.cjs#x']],
    ['for (const key of keys) exports[key] = 1;', ['lib.cjs#*']],
  ])('%s', async (lib, expected) => {
    const tree = { 'lib.cjs': lib, 'x.cjs': 'exports.x = 1;' };
    expect(await uses("const { x } = require('./lib.cjs');", tree, 'main.cjs')).toEqual(expected);
  });

  test('a required function that is passed on stays a function', async () => {
    const graph = await graphOf({
      'package.json': { name: 'a', main: 'index.js' },
      'index.js': "module.exports = { run: require('./run') };",
      'run.js': 'module.exports = function run() {};',
    });
    expect(graph.projects.get('a').entries[0].exports).toMatchObject([
      { name: 'run', kind: 'function', file: 'run.js' },
    ]);
  });

  test('a default import is the exports object', async () => {
    expect(
      await uses("import lib from './lib.cjs'; lib.y;", {
        'lib.cjs': 'exports.x = exports.y = 1;',
      }),
    ).toEqual(['lib.cjs#y']);
  });
});

describe('components', () => {
  test.each([
    [
      'c.vue',
      `<template><b /></template><!-- <script>import './a'</script> -->\n<script setup lang="ts" generic="T extends Set<1>">import { b } from './b'; let x: typeof b;</script>`,
    ],
    [
      'c.svelte',
      `<script lang="ts">import { b } from './b';</script><script type="application/ld+json">{"a": 1}</script>{b()}`,
    ],
    ['c.astro', `---\nimport { b } from './b';\nif (b) return redirect();\n---\n<p>{b}</p>`],
    ['c.astro', `<script is:inline src="/x.js" />\n<script>import { b } from './b';</script>`],
    ['c.mdx', "import { b } from './b';\n\n```js\n\nimport { a } from './a';\n```\n"],
  ])('%s', async (path, text) => {
    const graph = await graphOf({
      ...LIBRARY,
      [path]: text,
      'main.ts': `import C from './${path}';`,
    });
    expect([usesOf(graph, path), usesOf(graph, 'main.ts'), graph.warnings]).toEqual([
      ['b.ts#b'],
      [`${path}#default`],
      [],
    ]);
  });

  test("a Svelte component's props are no exports", async () => {
    const graph = await graphOf({
      'c.svelte': '<script module>export const a = 1;</script><script>export let prop;</script>',
    });
    expect(fileOf(graph, 'c.svelte').declarations.map(({ name }) => name)).toEqual([
      'a',
      'default',
    ]);
  });
});

describe('a syntax error', () => {
  test('is a warning, and the rest of the file is used', async () => {
    const graph = await graphOf({
      ...LIBRARY,
      'broken.ts':
        "import { a } from './a';\nexport function half( {\n  require('./b');\nexport const whole = 1;\n",
      'main.ts': "import { half, whole } from './broken';",
    });
    expect(graph.warnings).toEqual([
      expect.stringMatching(/^broken\.ts:3: .*Using what could be read/),
    ]);
    expect(importsOf(graph, 'broken.ts')).toEqual(['a.ts', 'b.ts']);
    expect(usesOf(graph, 'main.ts')).toEqual(['broken.ts#half', 'broken.ts#whole']);
    expect(fileOf(graph, 'main.ts').risk.level).toBe('unknown');
  });

  test('is not what Flow annotations are', async () => {
    const graph = await graphOf({
      ...LIBRARY,
      'f.js': "import { a } from './a'; const x: number = a;",
    });
    expect([usesOf(graph, 'f.js'), graph.warnings]).toEqual([['a.ts#a'], []]);
  });

  test('is reported at its line in a component', async () => {
    const graph = await graphOf({ 'c.vue': '<template />\n<script>\nconst = 1;\n</script>' });
    expect(graph.warnings[0]).toMatch(/^c\.vue:3:/);
  });
});

test("a package's built stylesheet is not its script", async () => {
  const graph = await graphOf({
    'package.json': { workspaces: ['ui', 'web'] },
    'ui/package.json': {
      name: 'ui',
      exports: { '.': './src/index.ts', './output.css': './dist/index.css' },
    },
    'ui/src/index.ts': 'export const a = 1;',
    'web/package.json': { name: 'web', dependencies: { ui: '*' } },
    'web/app.css': "@import 'ui/output.css';",
  });
  expect(graph.files.get('web/app.css').imports).toEqual([]);
});
