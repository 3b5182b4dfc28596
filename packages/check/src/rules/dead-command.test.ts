import { buildGraph, readWorkspace } from '@ctxgraph/graph';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { check } from '../check';

test.each([
  ['pnpm --filter @a/web... build', 0],
  ['pnpm --filter @a/web^... build', 0],
  ['pnpm --filter ...@a/core dev', 0],
  ['pnpm --filter ...^@a/core dev', 0],
  ['pnpm --filter !@a/web build', 0],
  ['pnpm --filter "@a/web[main]" build', 0],
  ['pnpm --filter {packages/web}... build', 0],
  ['npm run env', 0],
  ['pnpm --filter @a/web build', 1],
  ['pnpm --filter @a/web... run deploy', 1],
  ['pnpm --filter @a/gone... build', 1],
])('`%s` has %i findings', async (command, count) => {
  const tree = monorepo(
    {
      core: { name: '@a/core', scripts: { build: 'tsc' } },
      web: { name: '@a/web', scripts: { dev: 'vite' }, dependencies: { '@a/core': '*' } },
    },
    { 'AGENTS.md': `\`${command}\`` },
  );
  const graph = await buildGraph(await readWorkspace(folderWith(tree)), { writeCache: false });
  expect(await check(graph)).toHaveLength(count);
});
