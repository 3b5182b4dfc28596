/** Whether two resolved trees hold the same code. Where a copy lies, and under which key, does not count. */

import { memo } from '@ctxgraph/workspace';
import type { Difference, Versions } from './change';
import type { Package } from './lockfile';

type Pair = [name: string, before: Package | undefined, after: Package | undefined];

export type Compare = (...pair: Pair) => Difference | undefined;

/** @param isRepatched whether the text of a package's patch has changed, which not every lockfile shows. */
export function comparer(isRepatched: (copy: Package) => boolean = () => false): Compare {
  const equal = new Pairs();
  const changeOf = ([, before, after]: Pair): Difference['change'] | undefined => {
    if (!before || !after || before.version !== after.version) return 'version';
    if (before.name !== after.name && !before.isLink) return 'version';
    if (before.patch !== after.patch || isRepatched(after)) return 'patch';
    return before.source === after.source && agree(before.hashes, after.hashes)
      ? undefined
      : 'contents';
  };

  return (...top) => {
    const [queue, seen] = [[top], new Pairs()];
    // Breadth first, to name the nearest change. A pair is visited once, which also ends cycles.
    for (const pair of queue) {
      const [, before, after] = pair;
      if (!before && !after) continue;
      if (equal.has(pair) || seen.has(pair)) continue;
      const change = changeOf(pair);
      if (change !== undefined) {
        return { ...versionsOf(top), change, ...(pair !== top && { through: versionsOf(pair) }) };
      }
      seen.add(pair);
      const [was, is] = [before?.dependencies(), after?.dependencies()];
      for (const name of [...new Set([...(was?.keys() ?? []), ...(is?.keys() ?? [])])].sort())
        queue.push([name, was?.get(name), is?.get(name)]);
    }
    for (const pair of queue) equal.add(pair);
    return undefined;
  };
}

/** Hashes of different algorithms say nothing about each other. */
function agree(before: string[] = [], after: string[] = []): boolean {
  const algorithmOf = (hash: string): string => hash.slice(0, hash.indexOf('-'));
  return before.every(
    (hash) =>
      after.includes(hash) || !after.some((other) => algorithmOf(other) === algorithmOf(hash)),
  );
}

function versionsOf([name, before, after]: Pair): Versions {
  const label = (copy: Package | undefined): string | null => {
    if (!copy) return null;
    return copy.name === name || copy.isLink ? copy.version : `${copy.name}@${copy.version}`;
  };
  return { name, before: label(before), after: label(after) };
}

class Pairs {
  readonly #partners = new Map<Package | undefined, Set<Package | undefined>>();

  has([, before, after]: Pair): boolean {
    return this.#partners.get(before)?.has(after) ?? false;
  }

  add([, before, after]: Pair): void {
    memo(this.#partners, before, () => new Set()).add(after);
  }
}
