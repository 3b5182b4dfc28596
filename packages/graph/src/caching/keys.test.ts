import { cpSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { plainFile } from '@ctxgraph/graph-testing';
import { folderWith, linkTo, monorepo, write } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildGraph } from '../build-graph';

/** Nothing is cached of a file that is younger than a tick of the file system's clock. */
async function build(root, writeCache = true) {
  if (writeCache) await setTimeout(statSync(root).ctimeMs % 1000 === 0 ? 2100 : 30);
  const graph = await buildGraph(await readWorkspace(root), { writeCache, keepGraph: true });
  const { files, projects, unresolved, cycles, warnings } = graph;
  return {
    files: [...files.values()].map(plainFile),
    projects,
    suites: graph.suites,
    unresolved,
    cycles,
    warnings: warnings.toSorted(),
  };
}

function buildCold(root) {
  const copy = folderWith({});
  cpSync(root, copy, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !path.endsWith('.ctx'),
  });
  return build(copy, false);
}

const APP = 'packages/app';
const LIB = 'packages/lib';
const CODE = [
  "import { a } from 'lib'; a();",
  "import { a } from '#a'; a();",
  "import { a } from '../../lib/src/typed'; a();",
  "import type { a } from '../../lib/src/typed';",
  "import './made'; import './linked';",
  "export * from '../../lib/src/a'; export const é = 1;",
  'export const a = 1;',
];
const alias = (target) => ({ compilerOptions: { paths: { '#a': [target] } } });
/** What each file can hold. Most changes leave the list of files as it is, which caches count on. */
const CONTENTS = {
  [`${APP}/src/index.ts`]: CODE,
  [`${APP}/src/a.test.ts`]: CODE,
  [`${LIB}/src/index.ts`]: CODE.toReversed(),
  [`${APP}/src/linked.ts`]: [linkTo('index.ts'), linkTo('../../lib/src/a.ts')],
  [`${APP}/src/tsconfig.json`]: [{ extends: '../../../base.json' }, {}, '{ broken'],
  [`${APP}/.gitignore`]: ['', 'made.ts'],
  [`${LIB}/package.json`]: [
    { name: 'lib', main: 'src/index.ts' },
    { name: 'lib', main: 'src/a.ts', version: '1.0.0' },
  ],
  [`${LIB}/project.json`]: [{ tags: ['one'] }, { tags: ['two'], name: 'renamed' }],
  'base.json': [alias(`${LIB}/src/a.ts`), alias(`${LIB}/src/index.ts`)],
  'pnpm-workspace.yaml': ['packages: [packages/*]', `packages: [${APP}]`],
};

function workspace(tree) {
  const first = Object.entries(CONTENTS).map(([path, [content]]) => [path, content]);
  return folderWith(
    monorepo(
      { app: {} },
      {
        ...Object.fromEntries(first),
        [`${LIB}/src/a.ts`]: 'export const a = 1;',
        [`${LIB}/src/typed.js`]: 'export const a = 1;',
        [`${LIB}/src/typed.d.ts`]: 'export const a: 1;',
        ...tree,
      },
    ),
  );
}

const change = fc
  .constantFrom(...Object.keys(CONTENTS))
  .chain((path) => fc.tuple(fc.constant(path), fc.constantFrom(...CONTENTS[path])));

test.each([
  ['small', 0, 45],
  ['so large that its caches lag behind', 1000, 8],
])(
  'after any changes to a workspace that is %s, the cached graph is the cold one',
  async (_, filler, steps) => {
    const root = workspace(
      Object.fromEntries(Array.from({ length: filler }, (_, id) => [`filler/${id}.ts`, ''])),
    );
    await build(root);
    const everyCode = CODE.map((code) => [`${APP}/src/index.ts`, code]);
    for (const [path, content] of [
      ...everyCode,
      ...fc.sample(change, { seed: 3, numRuns: steps }),
    ]) {
      rmSync(join(root, path));
      write(root, { [path]: content });
      const cold = await buildCold(root);
      // The first is built from the caches of its parts, and the second is revived whole.
      expect(await build(root), path).toEqual(cold);
      expect(await build(root, false), path).toEqual(cold);
    }
  },
);

test.each([
  [
    'a document makes a `dist` count as built',
    {
      'packages/a/package.json': {},
      'packages/a/dist/a.js': "import './b';",
      'packages/a/dist/b.js': '',
      [`${APP}/src/a.test.ts`]: "import './b';",
    },
    { 'packages/a/src/AGENTS.md': '' },
  ],
  [
    'the import that led to a warning goes',
    {
      'vendor/package.json': {},
      'vendor/tsconfig.build.json': '{',
      [`${APP}/src/a.test.ts`]: "import '../../../vendor/dist/a.js';",
    },
    { [`${APP}/src/a.test.ts`]: '' },
  ],
  [
    'a config with a syntax error is mended',
    { 'vitest.config.ts': 'export default { test: { include: ,, } };', 'a.check.ts': '' },
    { 'vitest.config.ts': "export default { test: { include: ['*.check.ts'] } };" },
  ],
  [
    'pnpm has settings that JSON cannot hold',
    {},
    { 'pnpm-workspace.yaml': 'catalog: &x\n  y: *x' },
  ],
])('the cached graph is the cold one after %s', async (_, tree, edit) => {
  const root = workspace(tree);
  await build(root);
  write(root, edit);
  expect(await build(root)).toEqual(await buildCold(root));
});

test.each([
  ['a body', { [`${LIB}/src/a.ts`]: 'export const a = 2;' }, []],
  ['a file that nothing reads', { 'notes.md': 'Two.' }, []],
  ['an export', { [`${LIB}/src/a.ts`]: 'export const b = 1;' }, ['graph']],
  ['a tsconfig', { 'base.json': {} }, ['graph', 'resolved']],
])('editing %s renews only the caches that it bears on', async (_, edit, renewed) => {
  const root = workspace({ 'notes.md': 'One.' });
  const inode = (name) => statSync(join(root, `.ctx/${name}.cache`)).ino;
  await build(root);
  const before = { graph: inode('graph'), resolved: inode('resolved') };
  write(root, edit);
  await build(root);
  expect(Object.keys(before).filter((name) => inode(name) !== before[name])).toEqual(renewed);
});
