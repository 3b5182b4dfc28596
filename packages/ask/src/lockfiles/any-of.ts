import { append, memo, once, sortedUnique } from '@ctxgraph/workspace';
import { resolved, type Package } from './lockfile';

const ids = new WeakMap<Package, number>();
let count = 0;
/** The same copies give the same package, so that a comparison sees where a cycle closes. */
const known = new WeakMap<Package, Map<string, Package>>();

/** Where a lockfile does not say which copy of a package is meant: one that changes when any of them does. */
export function anyOf(candidates: Package[] = []): Package | undefined {
  const copies = [...new Set(candidates)].sort((a, b) => idOf(a) - idOf(b));
  const [first, second] = copies;
  if (!first || !second) return first;
  const merged = known.get(first) ?? new Map<string, Package>();
  known.set(first, merged);
  return memo(merged, copies.map(idOf).join(), () => merge(copies));
}

function merge(copies: Package[]): Package {
  const all = (field: 'name' | 'version' | 'source' | 'patch'): string =>
    sortedUnique(copies.flatMap((copy) => copy[field] ?? [])).join(' or ');
  return {
    name: all('name'),
    version: all('version'),
    source: all('source') || undefined,
    patch: all('patch') || undefined,
    hashes: copies.flatMap(({ hashes = [] }) => hashes),
    dependencies: once(() => {
      const below = new Map<string, Package[]>();
      for (const copy of copies)
        for (const [name, dependency] of copy.dependencies()) append(below, name, dependency);
      return resolved(below.keys(), (name) => anyOf(below.get(name)));
    }),
  };
}

function idOf(copy: Package): number {
  const id = ids.get(copy) ?? count++;
  ids.set(copy, id);
  return id;
}
