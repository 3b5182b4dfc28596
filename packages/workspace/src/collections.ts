/** Orders by code unit, so that no result depends on the locale. */
export function compareText(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

export function sortedUnique(values: Iterable<string>): string[] {
  return [...new Set(values)].sort();
}

/** The map's value for a key, made on first use. */
export function memo<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const value = make();
  map.set(key, value);
  return value;
}

/** A value that is made on first use. */
export function once<V extends object>(make: () => V): () => V {
  let value: V | undefined;
  return () => (value ??= make());
}

/** Like {@link once}, for each of so many numbered items. */
export function onceEach<V extends object>(
  count: number,
  make: (id: number) => V,
): (id: number) => V {
  const values = new Array<V | undefined>(count);
  return (id) => (values[id] ??= make(id));
}

export function groupBy<K, V>(values: readonly V[], keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  values.forEach((value) => {
    append(groups, keyOf(value), value);
  });
  return groups;
}

/** Adds a value to the list under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The first result that is not `undefined`; later values are never tried. */
export function firstOf<V, R>(
  values: Iterable<V>,
  attempt: (value: V) => R | undefined,
): R | undefined {
  for (const value of values) {
    const result = attempt(value);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The starting values and all that `next` leads to from them, nearest first. */
export function closure<V>(starts: Iterable<V>, next: (value: V) => Iterable<V>): Set<V> {
  const seen = new Set(starts);
  for (const value of seen) for (const following of next(value)) seen.add(following);
  return seen;
}

/** An item that must be there. Its absence is a fault of ours, which a default would hide. */
export function at<V>(values: ArrayLike<V | undefined>, index: number): V {
  const value = values[index];
  if (value === undefined) throw new Error(`There is no item ${index}.`);
  return value;
}

/** Like {@link at}, for a map. */
export function got<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`There is no entry for ${String(key)}.`);
  return value;
}

/** A count, coarsely: 0, 1-2, 3-6, 7-14 and so on. */
export function magnitude(count: number): number {
  return Math.floor(Math.log2(count + 1));
}

/** Most lists of most files are empty, and share this one. */
export const NOTHING: never[] = [];

/** Names in layers, each after all that it needs, over any number of steps. Those of a circle share one. */
export function inLayers(names: string[], needs: (name: string) => string[]): string[][] {
  const below = new Map(names.map((name) => [name, closure(needs(name), needs)]));
  const layers: string[][] = [];
  for (let left = names; left.length > 0;) {
    const waiting = left;
    const isReady = (name: string): boolean =>
      waiting.every((other) => !got(below, name).has(other) || got(below, other).has(name));
    layers.push(left.filter(isReady).sort());
    left = left.filter((name) => !isReady(name));
  }
  return layers;
}
