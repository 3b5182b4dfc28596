/** Files as a numbered graph along which a change, or a test, travels. */

import type { File } from '@ctxgraph/model';
import type { FileEdges } from '../compact/edge-index';
import type { NameEdges } from '../compact/name-edges';
import { idIn, TYPE_ONLY } from '../compact/rows';
import type { Linked } from '../link/link';
import { componentsOf, propagate, type Components } from './components';

/**
 * Each file has two nodes. Node `i` is the file's own code and leads to all that it uses. Node
 * `i + files.length` is the file as a barrel that names pass through, and leads nowhere: that is
 * why using one name from a barrel does not depend on the others.
 */
export interface UseGraph extends Components {
  files: File[];
  /** For each path, its place among the files. */
  ids: Map<string, number>;
  names: NameEdges;
  plain: FileEdges;
}

export interface UseGraphs {
  runtime: UseGraph;
  withTypes: UseGraph;
}

const NOWHERE: readonly number[] = [];

export function useGraphs(files: File[], { ids, names, plain }: Linked): UseGraphs {
  const graphOf = (withTypes: boolean): UseGraph => {
    const edges = new Array<readonly number[]>(2 * files.length).fill(NOWHERE);
    const lastUser = new Int32Array(edges.length).fill(-1);
    const targets: number[] = [];
    const skipped = withTypes ? 0 : TYPE_ONLY;
    let user = 0;
    const add = (node: number, flags: number): void => {
      if (flags & skipped || lastUser[node] === user) return;
      lastUser[node] = user;
      targets.push(node);
    };
    const addFile = (cell: number): void => {
      add(idIn(cell), cell);
    };
    const addBarrel = (cell: number): void => {
      add(idIn(cell) + files.length, cell);
    };
    files.forEach(({ inert }, id) => {
      if (inert) return;
      user = id;
      names.forEachUse(id, add);
      plain.loads.out.forEachIn(id, addFile);
      // A test that imports a page does not run its layout.
      if (withTypes) plain.wrappers.out.forEachIn(id, addFile);
      names.passages.out.forEachIn(id, addBarrel);
      if (targets.length > 0) edges[id] = targets.splice(0);
    });
    return { ...componentsOf(edges), files, ids, names, plain };
  };
  return { runtime: graphOf(false), withTypes: graphOf(true) };
}

/** For each file, the merged seeds of itself and of all files that lead to either of its nodes. */
export function gather<T>(
  graph: UseGraph,
  seedOf: (file: File, id: number) => T | undefined,
  merge: (a: T, b: T) => T,
): (id: number) => T | undefined {
  const { files } = graph;
  const valueAt = propagate(graph, (node) => files[node] && seedOf(files[node], node), merge);
  return (id) => {
    const own = valueAt(id);
    const passing = valueAt(id + files.length);
    return own === undefined || passing === undefined ? (own ?? passing) : merge(own, passing);
  };
}
