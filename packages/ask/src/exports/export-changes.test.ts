import { git, monorepo, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { graphAt } from '../__tests__/asking';
import { impactOf } from '../impact';

const CORE = 'packages/core/src';
const BARREL = `${CORE}/index.ts`;
const USER = 'packages/web/src/area.ts';

const workspace = (tree = {}) =>
  repositoryWith(
    monorepo(
      { core: {}, web: {} },
      {
        [BARREL]: "export * from './mul';",
        [`${CORE}/mul.ts`]: 'export function mul() {}\nexport interface Factor { a: 1 }\n',
        [USER]: "import { mul } from 'core';\nexport const area = () => mul();\n",
        ...tree,
      },
    ),
  );
const changesIn = async (root) =>
  (await impactOf(await graphAt(root), { targets: [], cwd: root, base: 'HEAD' })).exports;

test.each([
  "export type { mul, Factor } from './mul';",
  "export { type mul, type Factor } from './mul';",
  "export type * from './mul';",
  "import type { mul, Factor } from './mul'; export { mul, Factor };",
  "export * from './types';",
  "export { mul, Factor } from './types';",
])('a value that becomes type-only is breaking: %s', async (text) => {
  const root = workspace({ [`${CORE}/types.ts`]: "export type * from './mul';" });
  write(root, { [BARREL]: text });
  expect(await changesIn(root)).toEqual([
    { file: BARREL, name: 'mul', change: 'changed', verdict: 'breaking', importers: [USER] },
  ]);
});

test('a type-only export that becomes a value is compatible', async () => {
  const root = workspace({ [BARREL]: "export type * from './mul';" });
  write(root, { [BARREL]: "export * from './mul';" });
  expect(await changesIn(root)).toMatchObject([{ name: 'mul', verdict: 'compatible' }]);
});

test.each([
  "export * from './mul';",
  "export { mul } from './mul.js';",
  "export * as all from './mul';",
  "export * from '@/mul';",
  "import type { Factor } from './mul'; export function twice(a: Factor) {}",
  "export function twice(a: import('./mul').Factor) {}",
])('only the move is told when an importer follows it: %s', async (text) => {
  const root = workspace({
    [BARREL]: text,
    'packages/core/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  });
  git(root, 'mv', `${CORE}/mul.ts`, `${CORE}/times.ts`);
  write(root, { [BARREL]: text.replace('/mul', '/times') });
  expect(await changesIn(root)).toMatchObject([{ change: 'moved', verdict: 'compatible' }]);
});

test('a barrel loses the exports of a file that is deleted with its line', async () => {
  const root = workspace();
  write(root, { [`${CORE}/mul.ts`]: null, [BARREL]: 'export {};' });
  expect(await changesIn(root)).toContainEqual({
    file: BARREL,
    name: 'mul',
    change: 'removed',
    verdict: 'breaking',
    importers: [USER],
  });
});
