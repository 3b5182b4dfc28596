import { buildGraph, type Graph } from '@ctxgraph/graph';
import { InputError, readWorkspace } from '@ctxgraph/workspace';
import type { ExecutorContext } from '@nx/devkit';

/** Runs an executor's work on the graph. Bad input fails the task with a message and no stack. */
export async function withGraph(
  { root, projectGraph }: ExecutorContext,
  work: (graph: Graph) => Promise<boolean>,
): Promise<{ success: boolean }> {
  try {
    const graph = await buildGraph(await readWorkspace(root), {
      nxGraph: projectGraph,
      writeCache: true,
    });
    for (const warning of graph.warnings) console.warn(`warning: ${warning}`);
    return { success: await work(graph) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`error: ${error.message}`);
    return { success: false };
  }
}
