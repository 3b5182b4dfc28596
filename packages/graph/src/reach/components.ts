/** Strongly connected components, and facts that flow along a graph in linear time. */

import { compareText } from '../collections';

/** For each node, the nodes that it points at. */
export type Adjacency = number[][];

/** Tarjan's algorithm, without recursion. A component comes before all that it points at. */
export function componentsOf(edges: Adjacency): number[][] {
  const order = new Int32Array(edges.length);
  const lowest = new Int32Array(edges.length);
  const isDone = new Uint8Array(edges.length);
  const components: number[][] = [];
  const open: number[] = [];
  const path: { node: number; next: number }[] = [];
  let count = 0;

  const enter = (node: number): void => {
    order[node] = lowest[node] = ++count;
    open.push(node);
    path.push({ node, next: 0 });
  };
  const lower = (node: number, value = Infinity): void => {
    lowest[node] = Math.min(lowest[node] ?? 0, value);
  };

  for (let start = 0; start < edges.length; start++) {
    if (order[start] === 0) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { node } = step;
      const target = edges[node]?.[step.next++];
      if (target !== undefined) {
        if (order[target] === 0) enter(target);
        else if (!isDone[target]) lower(node, order[target]);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) lower(parent.node, lowest[node]);
      if (lowest[node] !== order[node]) continue;
      const component = open.splice(open.lastIndexOf(node));
      for (const member of component) isDone[member] = 1;
      components.push(component);
    }
  }
  return components.reverse();
}

/**
 * Gives each node the merged seeds of itself and of all nodes that lead to it.
 * `merge` must not care about order or repetition, nor change its arguments.
 */
export function propagate<T>(
  edges: Adjacency,
  seeds: T[],
  merge: (a: T, b: T) => T,
  components = componentsOf(edges),
): T[] {
  const values = [...seeds];
  for (const component of components) {
    const value = component.map((node) => values[node] as T).reduce(merge);
    for (const node of component) values[node] = value;
    for (const node of component) {
      for (const target of edges[node] ?? []) values[target] = merge(values[target] as T, value);
    }
  }
  return values;
}

/** The groups of two or more names that all lead to each other, each in order. */
export function cyclesAmong(names: string[], next: (name: string) => string[]): string[][] {
  const ids = new Map(names.map((name, id) => [name, id]));
  const edges = names.map((name) => next(name).flatMap((target) => ids.get(target) ?? []));
  return componentsOf(edges)
    .filter((component) => component.length > 1)
    .map((component) => component.flatMap((id) => names[id] ?? []).sort())
    .sort(([a = ''], [b = '']) => compareText(a, b));
}
