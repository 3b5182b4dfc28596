/** Files that mostly change with another, though no import ties them: a translation, a schema, a manual. */

import type { Graph } from '@ctxgraph/graph';
import { compareText } from '@ctxgraph/workspace';
import { historyOf } from './co-changes';

export interface Companion {
  path: string;
  /** The changed file that it goes with. */
  with: string;
  /** In how many of that file's commits it changed too. */
  together: number;
  commits: number;
}

const MIN_TOGETHER = 3;
const SHOWN = 10;

/** @param explained files that the graph already links to the change. */
export function companionsOf(graph: Graph, changed: string[], explained: Set<string>): Companion[] {
  const history = historyOf(graph);
  const best = new Map<string, Companion>();
  for (const path of changed) {
    const commits = history.commitCount(path);
    for (const [other, { together }] of history.coChanges(path)) {
      const isBest = isUsual({ together, commits }) && together >= (best.get(other)?.together ?? 0);
      const isNews = graph.files.has(other) && !explained.has(other);
      if (isBest && isNews) best.set(other, { path: other, with: path, together, commits });
    }
  }
  return [...best.values()]
    .sort((a, b) => b.together - a.together || compareText(a.path, b.path))
    .slice(0, SHOWN);
}

export function isUsual({ together, commits }: Pick<Companion, 'together' | 'commits'>): boolean {
  return together >= Math.max(MIN_TOGETHER, commits / 2);
}
