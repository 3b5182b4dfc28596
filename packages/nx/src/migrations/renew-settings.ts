import type { Tree } from '@nx/devkit';
import { createNxGraph } from '@ctxgraph/graph';
import { hasPlugin, wireTree } from '../wire-tree';

/** For `nx migrate`: what `ctx init` sets up today, in a workspace that an earlier release set up. */
export default async function renewSettings(tree: Tree): Promise<void> {
  if (!hasPlugin(tree)) return;
  await wireTree(tree, await createNxGraph(tree.root), {});
}
