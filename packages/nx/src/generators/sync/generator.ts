import { createNxGraph } from '@ctxgraph/graph';
import { InputError } from '@ctxgraph/workspace';
import type { Tree } from '@nx/devkit';
import { indexTree } from '../../index-tree';

export default async function syncGenerator(
  tree: Tree,
): Promise<{ outOfSyncMessage: string; outOfSyncDetails: string[] }> {
  const { changes, refusals } = await indexTree(tree, {
    nxGraph: await createNxGraph(tree.root),
    writeCache: true,
    isCheck: true,
  });
  if (refusals.length > 0) throw new InputError(refusals.join('\n'));
  return {
    outOfSyncMessage: 'Some AGENTS.md or INDEX.md files are out of date.',
    outOfSyncDetails: changes.map(({ path, reason }) => `${reason}: ${path}`),
  };
}
