import { planIndex } from '@ctxgraph/documents';
import { buildGraph } from '@ctxgraph/graph';
import { folderWith, monorepo } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { staleFindings } from './stale';

test.each([
  ['AGENTS.md', true],
  ['INDEX.md', false],
])(
  'where git ignores %s, the index and the check name that as the cause: %s',
  async (name, isSaid) => {
    const manifest = { workspaces: ['packages/*'], scripts: { docs: 'ctx index' } };
    const tree = {
      'package.json': manifest,
      '.gitignore': name,
      'packages/a/src/a.ts': 'export const a = 1;',
    };
    const graph = await buildGraph(await readWorkspace(folderWith(monorepo({ a: {} }, tree))), {
      writeCache: false,
    });
    const { warnings } = await planIndex(graph);
    const fixes = (await staleFindings(graph)).map(({ fix }) => fix);
    expect([warnings, fixes].map((said) => said.join().includes('Git ignores'))).toEqual([
      isSaid,
      isSaid,
    ]);
  },
);
