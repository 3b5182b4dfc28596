import { buildGraph, readWorkspace, type Graph } from '@ctxgraph/graph';
import { progressLine, warn } from './terminal';
import { tuneEngine } from './tune-engine';

/** Builds the graph for a command, with progress and warnings. */
export async function loadGraph(cwd: string, writeCache = true): Promise<Graph> {
  const progress = progressLine();
  const workspace = await readWorkspace(cwd);
  tuneEngine();
  // Parsing reports for itself. The timer only runs while we wait, mostly for Nx.
  const waiting = setInterval(() => {
    progress.show('Reading the projects…');
  }, 200);
  let graph: Graph;
  try {
    graph = await buildGraph(workspace, {
      writeCache,
      onProgress(done, total) {
        progress.show(`Parsing ${done} of ${total} files…`);
      },
    });
  } finally {
    clearInterval(waiting);
    progress.clear();
  }
  warn(graph.warnings);
  return graph;
}

/** For callers whose output is a protocol. */
export async function loadGraphQuietly(cwd: string): Promise<Graph> {
  const workspace = await readWorkspace(cwd);
  tuneEngine();
  return buildGraph(workspace, { writeCache: true });
}
