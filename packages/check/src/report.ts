/** The findings that count: less those of the baseline and of the base, and one for each pair of packages. */

import type { Graph } from '@ctxgraph/graph';
import { withoutAccepted } from './baseline';
import { check } from './check';
import { foldPairs } from './fold-pairs';
import type { Finding } from './reading/finding';
import { sinceBase } from './since-base';

export interface Report {
  findings: Finding[];
  /** How many more the baseline holds. */
  accepted: number;
}

export async function reportOf(graph: Graph, base?: string, isSettled = false): Promise<Report> {
  const all = await check(graph, isSettled);
  // A baseline records each import, so pairs are folded only after it.
  const open = withoutAccepted(graph.workspace.root, all);
  return {
    findings: foldPairs(base === undefined ? open : await sinceBase(graph, base, open)),
    accepted: foldPairs(all).length - foldPairs(open).length,
  };
}
