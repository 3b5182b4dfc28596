import { buildGraph, readWorkspace } from '@ctxgraph/graph';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { check } from '../check';

async function rulesFor(text, file = 'AGENTS.md') {
  const tree = monorepo(
    { core: {} },
    { 'packages/core/src/a.ts': '', 'packages/core/scripts/seed.js': '', [file]: text },
  );
  const graph = await buildGraph(await readWorkspace(folderWith(tree)), { writeCache: false });
  return (await check(graph)).map(({ rule }) => rule);
}

test.each([
  'Never edit `packages/core/src/schema.ts`.',
  'Do not modify:\n\n- `packages/core/src/schema.ts`',
  'Use `packages/core/src/log.ts` instead of console.log.',
  'See `packages/core/src/log.ts` for an example.',
  'Run `node scripts/release.js`.',
  'Run `npx tsx packages/core/src/cli.ts --all`.',
])('fires on %j', async (text) => {
  expect(await rulesFor(text)).toEqual(['dead-path']);
});

test.each([
  'Never create `packages/core/src/index.ts`.',
  'Never edit `packages/core/src/schema.ts`; it is generated.',
  'Use `packages/core/src/a.ts` instead of `packages/core/src/log.ts`.',
  'Use `packages/core/src/a-b.ts` instead of `packages/core/src/aB.ts`.',
  'See a test, `packages/core/src/b.test.ts` for example.',
  'Run `node scripts/seed.js`, `node dist/main.js`, `node server.js` or `node scripts/<task>.js`.',
])('is silent on %j', async (text) => {
  expect(await rulesFor(text)).toEqual([]);
});

test.each([
  ['[y](mdc:packages/core/src/gone.ts)', ['dead-path']],
  ['[y](mdc:packages/core/src/a.ts) [z](mdc:https:/a.b/c.md)', []],
])('%j in a Cursor rule', async (text, expected) => {
  expect(await rulesFor(text, '.cursor/rules/a.mdc')).toEqual(expected);
});
