import { applyPlan, planIndex, type Plan } from '@ctxgraph/documents';
import { buildGraph, createNxGraph } from '@ctxgraph/graph';
import { readWorkspace } from '@ctxgraph/workspace';
import type { Tree } from '@nx/devkit';

/** `ctx index`, into a `Tree`. */
export async function indexTree(tree: Tree, projects: string[] = []): Promise<Plan> {
  const workspace = await readWorkspace(tree.root);
  const nxGraph = await createNxGraph(workspace.root);
  const graph = await buildGraph(workspace, {
    nxGraph,
    writeCache: process.env.NX_DRY_RUN !== 'true',
  });
  const done = applyPlan(await planIndex(graph, projects), ({ path, after }) => {
    if (after) tree.write(path, after);
    else tree.delete(path);
    return true;
  });
  return { ...done, warnings: [...graph.warnings, ...done.warnings] };
}
