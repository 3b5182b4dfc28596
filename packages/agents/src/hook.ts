/** Answers an agent's hook event with facts for its context. */

import { editNote, findTarget } from '@ctxgraph/ask';
import { workspaceSummary } from '@ctxgraph/documents';
import type { Graph, LoadGraph } from '@ctxgraph/graph';
import type { JsonObject } from '@ctxgraph/workspace';
import type { Occasion } from './agent';
import { AGENTS } from './clients/list';

/** @returns `undefined` if there is nothing to say. */
export async function answerHook(
  event: JsonObject,
  cwd: string,
  loadGraph: LoadGraph,
): Promise<object | undefined> {
  for (const { hook } of AGENTS) {
    const occasion = hook?.read(event);
    if (!hook || !occasion) continue;
    const context = await contextFor(occasion, await loadGraph(cwd), cwd);
    return context === '' ? undefined : hook.answer(event, context);
  }
  return undefined;
}

async function contextFor(occasion: Occasion, graph: Graph, cwd: string): Promise<string> {
  if (occasion.kind === 'start') return workspaceSummary(graph);
  const {
    paths: [path, another],
  } = await findTarget(graph, occasion.path, cwd);
  const file = path === undefined || another !== undefined ? undefined : graph.files.get(path);
  return file ? editNote(graph, file) : '';
}
