import { createNxGraph } from '@ctxgraph/graph';
import { InputError } from '@ctxgraph/workspace';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { indexTree } from '../../index-tree';
import { hasPlugin, wireTree } from '../../wire-tree';

export interface IndexGeneratorOptions {
  project?: string | string[];
}

export default async function indexGenerator(
  tree: Tree,
  { project = [] }: IndexGeneratorOptions,
): Promise<GeneratorCallback> {
  const isFirst = !hasPlugin(tree);
  const nxGraph = await createNxGraph(tree.root);
  // The cache folder brings an ignore file, at which Nx's daemon stops, even amid a request.
  const writeCache = !isFirst && process.env.NX_DRY_RUN !== 'true';
  const { refusals, warnings } = await indexTree(tree, { nxGraph, writeCache }, [project].flat());
  const afterWiring = isFirst
    ? await wireTree(tree, nxGraph, { isIndexed: [project].flat().length === 0 })
    : undefined;
  for (const warning of warnings) console.warn(`warning: ${warning}`);
  for (const refusal of refusals) console.error(`error: ${refusal}`);
  // Failing here would discard the whole tree. Nx calls back once the other files are written.
  return () => {
    afterWiring?.();
    if (refusals.length > 0)
      throw new InputError('Some documents were left alone; see the errors above.');
  };
}
