import { applyPlan, planIndex } from '@ctxgraph/docs';
import { buildGraph, createNxGraph, InputError, readWorkspace } from '@ctxgraph/graph';
import type { GeneratorCallback, Tree } from '@nx/devkit';

export interface IndexGeneratorOptions {
  project?: string | string[];
}

export default async function indexGenerator(
  tree: Tree,
  { project = [] }: IndexGeneratorOptions,
): Promise<GeneratorCallback> {
  const workspace = await readWorkspace(tree.root);
  const nxGraph = await createNxGraph(workspace.root);
  const graph = await buildGraph(workspace, {
    nxGraph,
    writeCache: process.env.NX_DRY_RUN !== 'true',
  });
  const { refusals, warnings } = applyPlan(planIndex(graph, [project].flat()), tree);

  for (const warning of [...graph.warnings, ...warnings]) console.warn(`warning: ${warning}`);
  for (const refusal of refusals) console.error(`error: ${refusal}`);
  // Failing here would discard the whole tree. Nx calls back once the other files are written.
  return () => {
    if (refusals.length > 0)
      throw new InputError('Some documents were left alone; see the errors above.');
  };
}
