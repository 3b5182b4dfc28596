import { compareText, sortedUnique } from '@ctxgraph/workspace';
import type { Package } from '../lockfile';

/** Where a lockfile does not say which copy of a package is meant: one that changes when any of them does. */
export function anyOf(copies: Package[] = []): Package | undefined {
  const [first, second] = copies;
  if (!first || !second) return first;
  const sorted = copies.toSorted((a, b) => compareText(a.version, b.version));
  return {
    name: first.name,
    version: sortedUnique(copies.map(({ version }) => version)).join(' or '),
    dependencies: () => new Map(sorted.map((copy, place) => [`${place}`, copy])),
  };
}
