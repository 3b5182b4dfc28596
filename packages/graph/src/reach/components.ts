/** Strongly connected components, and facts that flow along a graph in linear time. */

import { at, compareText, memo } from '@ctxgraph/workspace';

/** For each node, the nodes that it points at. */
export type Adjacency = (readonly number[])[];

export interface Components {
  edges: Adjacency;
  /** A component's nodes come before all others that it points at. */
  nodes: number[];
  /** For each node, the one that stands for its component. */
  leaders: Int32Array;
}

const UNPLACED = -1;

/** Tarjan's algorithm, without recursion. */
export function componentsOf(edges: Adjacency): Components {
  const order = new Int32Array(edges.length);
  const lowest = new Int32Array(edges.length);
  const followed = new Int32Array(edges.length);
  const leaders = new Int32Array(edges.length).fill(UNPLACED);
  const nodes: number[] = [];
  // Two stacks, as typed arrays: a list would give its memory back each time that it is empty.
  const open = new Int32Array(edges.length);
  const path = new Int32Array(edges.length);
  let [opened, depth, count] = [0, 0, 0];

  const enter = (node: number): void => {
    order[node] = lowest[node] = ++count;
    open[opened++] = path[depth++] = node;
  };
  const lower = (node: number, value = Infinity): void => {
    if (value < (lowest[node] ?? 0)) lowest[node] = value;
  };
  const close = (leader: number): void => {
    while (leaders[leader] === UNPLACED) {
      const member = open[--opened] ?? leader;
      leaders[member] = leader;
      nodes.push(member);
    }
  };

  for (let start = 0; start < edges.length; start++) {
    if (order[start] === 0) enter(start);
    while (depth > 0) {
      const node = path[depth - 1] ?? start;
      const next = followed[node] ?? 0;
      followed[node] = next + 1;
      const target = edges[node]?.[next];
      if (target === undefined) {
        depth--;
        if (lowest[node] === order[node]) close(node);
        else lower(path[depth - 1] ?? start, lowest[node]);
      } else if (order[target] === 0) enter(target);
      else if (leaders[target] === UNPLACED) lower(node, order[target]);
    }
  }
  return { edges, nodes: nodes.reverse(), leaders };
}

/**
 * Gives each node the merged seeds of itself and of all nodes that lead to it; `undefined` if none
 * has a seed. `merge` must not care about order or repetition, nor change its arguments.
 */
export function propagate<T>(
  { edges, nodes, leaders }: Components,
  seedOf: (node: number) => T | undefined,
  merge: (a: T, b: T) => T,
): (node: number) => T | undefined {
  const values = new Array<T | undefined>(edges.length);
  const valueAt = (node: number): T | undefined => values[leaders[node] ?? node];
  const add = (node: number, value: T | undefined): void => {
    const known = valueAt(node);
    if (value === undefined || value === known) return;
    values[leaders[node] ?? node] = known === undefined ? value : merge(known, value);
  };
  nodes.forEach((node) => {
    add(node, seedOf(node));
  });
  nodes.forEach((node) => {
    const value = valueAt(node);
    if (value === undefined) return;
    edges[node]?.forEach((target) => {
      add(target, value);
    });
  });
  return valueAt;
}

/** The groups of two or more items that all lead to each other, by name and each in order. */
export function cyclesAmong<T>(
  items: T[],
  nameOf: (item: T) => string,
  next: (item: T) => string[],
): string[][] {
  const names = items.map(nameOf);
  const ids = new Map(names.map((name, id) => [name, id]));
  // An edge to an unknown name becomes a loop, which makes no group.
  const { leaders } = componentsOf(
    items.map((item, id) => next(item).map((target) => ids.get(target) ?? id)),
  );
  const groups = new Map<number, string[]>();
  leaders.forEach((leader, id) => {
    if (leader !== id) memo(groups, leader, () => [at(names, leader)]).push(at(names, id));
  });
  return [...groups.values()]
    .map((group) => group.sort())
    .sort((a, b) => compareText(at(a, 0), at(b, 0)));
}
