import { createNxGraph } from '@ctxgraph/graph';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { wireTree } from '../../wire-tree';

export interface InitGeneratorOptions {
  targetName?: string;
}

export default async function initGenerator(
  tree: Tree,
  { targetName }: InitGeneratorOptions,
): Promise<GeneratorCallback> {
  return wireTree(tree, await createNxGraph(tree.root), { targetName });
}
