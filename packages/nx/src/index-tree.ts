import { applyPlan, planIndex, withoutIgnoredIndexes, type Plan } from '@ctxgraph/documents';
import { buildGraph, type GraphOptions } from '@ctxgraph/graph';
import { readWorkspace } from '@ctxgraph/workspace';
import type { Tree } from '@nx/devkit';

/** `ctx index`, into a `Tree`. */
export async function indexTree(
  tree: Tree,
  options: GraphOptions & { isCheck?: boolean },
  projects: string[] = [],
): Promise<Plan> {
  const graph = await buildGraph(await readWorkspace(tree.root), options);
  const plan = await planIndex(graph, projects);
  const wanted = options.isCheck ? withoutIgnoredIndexes(plan, graph.workspace) : plan;
  const done = applyPlan(wanted, ({ path, after }) => {
    if (after) tree.write(path, after);
    else tree.delete(path);
    return true;
  });
  return { ...done, warnings: [...graph.warnings, ...done.warnings] };
}
