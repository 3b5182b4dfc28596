/** Which files changed together in recent commits. This never reaches a committed document. */

import type { Graph } from '@ctxgraph/graph';
import { append, memo, readCache, tryGit, writeCache } from '@ctxgraph/workspace';

const COMMITS = 1000;
/** A larger commit is a sweep, which says nothing about any pair of its files. */
const SWEEP = 30;
/** A commit this far back counts half. */
const HALF_LIFE = 500;

export interface CoChange {
  /** In how many of the file's commits the other changed too. */
  together: number;
  /** From 0 to 1. Recent and small commits count for more, and a single one proves little. */
  strength: number;
}

export class History {
  /** For each file, its commits by their place from the newest. */
  readonly #commitsOf = new Map<string, number[]>();
  readonly #coChanges = new Map<string, Map<string, CoChange>>();

  constructor(private readonly commits: string[][]) {
    commits.forEach((paths, age) => {
      for (const path of paths) append(this.#commitsOf, path, age);
    });
  }

  commitCount(path: string): number {
    return this.#commitsOf.get(path)?.length ?? 0;
  }

  /** Grows with the file's recent commits, ever more slowly. */
  activity(path: string): number {
    return Math.log(1 + this.commitCount(path));
  }

  coChanges(path: string): Map<string, CoChange> {
    return memo(this.#coChanges, path, () => {
      const found = new Map<string, CoChange>();
      let total = 1;
      for (const age of this.#commitsOf.get(path) ?? []) {
        const [others, weight] = [
          (this.commits[age] ?? []).filter((other) => other !== path),
          0.5 ** (age / HALF_LIFE),
        ];
        total += weight;
        for (const other of others) {
          const known = memo(found, other, () => ({ together: 0, strength: 0 }));
          known.together++;
          known.strength += weight / Math.sqrt(others.length);
        }
      }
      for (const each of found.values()) each.strength = Math.sqrt(each.strength / total);
      return found;
    });
  }
}

const histories = new WeakMap<Graph, History>();

/** Empty without git, or without commits. */
export function historyOf(graph: Graph): History {
  const history = histories.get(graph) ?? new History(recentCommits(graph.workspace.root));
  histories.set(graph, history);
  return history;
}

function recentCommits(root: string): string[][] {
  const head = tryGit(root, 'rev-parse', '--is-shallow-repository', '--verify', 'HEAD');
  // Only a shallow clone gets more history under the same head.
  const key = head?.startsWith('true')
    ? tryGit(root, 'rev-list', `--max-count=${COMMITS}`, 'HEAD')
    : head;
  if (key === undefined) return [];
  const cached = readCache(root, 'history', key);
  if (cached !== undefined) return JSON.parse(cached) as string[][];

  const log = tryGit(
    root,
    'log',
    `--max-count=${COMMITS}`,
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
