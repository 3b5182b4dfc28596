/** Files that history says change together. This never reaches a committed document. */

import type { Graph } from '@ctxgraph/graph';
import { compareText, readCache, tryGit, writeCache } from '@ctxgraph/workspace';

export interface Companion {
  path: string;
  /** The changed file that it goes with. */
  with: string;
  /** In how many of that file's commits it changed too. */
  together: number;
  commits: number;
}

const HISTORY = 500;
/** A larger commit is a sweep, which says nothing about any pair of its files. */
const SWEEP = 30;
const MIN_TOGETHER = 3;
const SHOWN = 10;

/** @param explained files that the graph already links to the change. */
export function companionsOf(graph: Graph, changed: string[], explained: Set<string>): Companion[] {
  const commits = recentCommits(graph.workspace.root);
  const best = new Map<string, Companion>();
  for (const path of changed) {
    const own = commits.filter((files) => files.includes(path));
    const counts = new Map<string, number>();
    for (const other of own.flat()) counts.set(other, (counts.get(other) ?? 0) + 1);
    for (const [other, together] of counts) {
      const isUsual =
        together >= Math.max(MIN_TOGETHER, own.length / 2, best.get(other)?.together ?? 0);
      const isNews = graph.files.has(other) && !explained.has(other);
      if (isUsual && isNews)
        best.set(other, { path: other, with: path, together, commits: own.length });
    }
  }
  return [...best.values()]
    .sort((a, b) => b.together - a.together || compareText(a.path, b.path))
    .slice(0, SHOWN);
}

function recentCommits(root: string): string[][] {
  const head = tryGit(root, 'rev-parse', '--is-shallow-repository', '--verify', 'HEAD');
  // Only a shallow clone gets more history under the same head.
  const key = head?.startsWith('true')
    ? tryGit(root, 'rev-list', `--max-count=${HISTORY}`, 'HEAD')
    : head;
  if (key === undefined) return [];
  const cached = readCache(root, 'history', key);
  if (cached !== undefined) return JSON.parse(cached) as string[][];

  const log = tryGit(
    root,
    'log',
    `--max-count=${HISTORY}`,
    '--no-merges',
    '--no-renames',
    '--relative',
    '--name-only',
    '-z',
    '--format=%x01',
  );
  const commits = (log ?? '')
    .split('\x01')
    .map((entry) =>
      entry
        .replace(/^[\0\n]+/, '')
        .split('\0')
        .filter(Boolean),
    )
    .filter((files) => files.length > 0 && files.length <= SWEEP);
  writeCache(root, 'history', JSON.stringify(commits), [], key);
  return commits;
}
