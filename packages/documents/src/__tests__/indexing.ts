import { buildGraph } from '@ctxgraph/graph';
import { documents, folderWith, type Tree } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { planClean, planIndex } from '../plan-index';
import { applyPlan, disk } from '../write/apply';
import type { Plan } from '../write/plan';

export async function index(root: string, only?: string[]): Promise<Plan> {
  const graph = await buildGraph(await readWorkspace(root), { writeCache: false });
  return applyPlan(await planIndex(graph, only), disk(root));
}

export async function clean(root: string): Promise<Plan> {
  return applyPlan(planClean(await readWorkspace(root)), disk(root));
}

/** The documents of an inline workspace. */
export async function documentsOf(tree: Tree): Promise<Record<string, string>> {
  const root = folderWith(tree);
  await index(root);
  return documents(root);
}

/** The list items under a heading. */
export function section(document: string, heading: string): string[] {
  const body = document.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? '';
  return [...body.matchAll(/^- (.*)/gm)].map(([, item = '']) => item);
}
