import { cpSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { folderWith, monorepo, write } from '@ctxgraph/testing';
import { plainFile } from '@ctxgraph/graph-testing';
import { readWorkspace } from '@ctxgraph/workspace';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildGraph } from '../build-graph';

const [APP, LIB] = ['packages/app/src', 'packages/lib/src'];
const TREE = monorepo(
  { app: { dependencies: { lib: '*' } }, lib: {}, other: {} },
  {
    [`${APP}/index.ts`]: "import { a } from 'lib'; a();",
    [`${APP}/page.ts`]: "import { b, later } from 'lib'; export const page = b(later);",
    [`${APP}/page.test.ts`]: "import { page } from './page'; test('a', page);",
    [`${LIB}/index.ts`]: "export * from './a'; export * from './b'; export * from './types';",
    [`${LIB}/a.ts`]: 'export const a = 1;',
    [`${LIB}/b.ts`]: "import { a } from './a'; export const b = a;",
    [`${LIB}/c.ts`]: 'export const c = 1;',
    [`${LIB}/d.ts`]: 'export const d = 1;',
    [`${LIB}/types.ts`]: 'export type T = 1;',
    'packages/other/src/index.ts': "import * as all from 'lib'; export const other = use(all);",
  },
);

/** What may be asked about a file, and whether the graph was built for that. */
async function ask(root, path, writeCache = true) {
  const stored = () => statSync(join(root, '.ctx/graph.cache'), { throwIfNoEntry: false })?.ino;
  if (writeCache) await setTimeout(statSync(root).ctimeMs % 1000 === 0 ? 2100 : 30);
  const before = stored();
  const options = { writeCache, keepGraph: true, about: [path] };
  const { files } = await buildGraph(await readWorkspace(root), options);
  const { risk, tests, untested, users, usedBy, kind, entry } = plainFile(files.get(path));
  return {
    isBuilt: stored() !== before,
    facts: { risk, tests, untested, users, usedBy, kind, entry },
  };
}

async function askCold(root, path) {
  const copy = folderWith({});
  cpSync(root, copy, { recursive: true, filter: (file) => !file.endsWith('.ctx') });
  return (await ask(copy, path, false)).facts;
}

test.each([
  ['a new export', 'a.ts', 'export const a = 1, fresh = 2;', false],
  ['a new import', 'a.ts', "import { c } from './c'; export const a = c;", true],
  ['an outside package', 'a.ts', "import { z } from 'node:fs'; export const a = z;", true],
  ['an import that closes a cycle', 'a.ts', "import { b } from './b'; export const a = b;", true],
  ['an export that was missed', 'a.ts', 'export const a = 1, later = 2;', true],
  ['an export taken away', 'a.ts', 'export const fresh = 2;', true],
  ['a first value', 'types.ts', 'export type T = 1; export const t = 1;', true],
  ['an import that is not followed', 'a.ts', 'export const a = import(name);', true],
])('after %s', async (_, name, text, isBuilt) => {
  const [root, path] = [folderWith(TREE), `${LIB}/${name}`];
  await ask(root, path);
  write(root, { [path]: text });
  expect(await ask(root, path)).toEqual({ isBuilt, facts: await askCold(root, path) });
});

test('after any edits, what is said of the edited file is what a new graph says', async () => {
  const root = folderWith(TREE);
  const imports = ['./a', './b', './c', './d', './types', './gone', 'lib', 'other', 'node:fs'];
  const edit = fc.record({
    path: fc.constantFrom(...Object.keys(TREE).filter((path) => /src\/(?!index)/.test(path))),
    taken: fc.array(fc.tuple(fc.constantFrom('', '', 'type '), fc.constantFrom(...imports)), {
      maxLength: 2,
    }),
    added: fc.subarray(['later', 'fresh', 'c'], { maxLength: 1 }),
  });
  const runs = Number(process.env.FUZZ_RUNS ?? 40);
  let spared = 0;
  for (const { path, taken, added } of fc.sample(edit, { seed: 5, numRuns: runs })) {
    const lines = [
      ...taken.map(([kind, from], id) => `import ${kind}* as m${id} from '${from}';`),
      TREE[path],
      ...added.map((name) => `export const ${name} = 1;`),
    ];
    write(root, { [path]: lines.join('\n') });
    const { isBuilt, facts } = await ask(root, path);
    expect(facts, `${path}: ${lines.join(' ')}`).toEqual(await askCold(root, path));
    spared += Number(!isBuilt);
  }
  expect(spared).toBeGreaterThan(0);
});
