/** What `import … from 'ctxgraph'` offers. All of it is a promise: add, never change. */

import { applyPlan, disk, planIndex } from '@ctxgraph/documents';
import { buildGraph } from '@ctxgraph/graph';
import { readWorkspace } from '@ctxgraph/workspace';
import { graphJson } from './graph-json';
import type { GraphJson } from './json-shapes';
import { actionOf } from './report-plan';

export type { FileJson, GraphJson, ProjectJson } from './json-shapes';

export interface Options {
  /** Any folder in the workspace; the current one if not given. */
  cwd?: string;
}

export interface IndexOptions extends Options {
  /** Only these projects, by name. */
  projects?: string[];
  /** Report the changes without making them. */
  dryRun?: boolean;
}

export interface IndexResult {
  changes: { path: string; action: 'created' | 'updated' | 'deleted' }[];
  /** Files that were left alone, each with the reason. */
  refusals: string[];
  warnings: string[];
}

/** The graph, as `ctx graph --json` prints it. */
export async function readGraph({ cwd = '.' }: Options = {}): Promise<GraphJson> {
  return graphJson(await buildGraph(await readWorkspace(cwd), { writeCache: true }));
}

/** Brings the documents up to date, as `ctx index` does. */
export async function index({
  cwd = '.',
  projects,
  dryRun = false,
}: IndexOptions = {}): Promise<IndexResult> {
  const graph = await buildGraph(await readWorkspace(cwd), { writeCache: !dryRun });
  const plan = await planIndex(graph, projects);
  const { changes, refusals, warnings } = dryRun
    ? plan
    : applyPlan(plan, disk(graph.workspace.root));
  return {
    changes: changes.map((change) => ({ path: change.path, action: actionOf(change) })),
    refusals,
    warnings: [...graph.warnings, ...warnings],
  };
}
