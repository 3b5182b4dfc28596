/** Files as a numbered graph along which a change, or a test, travels. */

import type { File } from '@ctxgraph/model';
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
}

const NOWHERE: readonly number[] = [];

export function useGraphs(files: File[]): { runtime: UseGraph; withTypes: UseGraph } {
  const ids = new Map<string, number>();
  files.forEach(({ path }, id) => ids.set(path, id));

  const graphOf = (withTypes: boolean): UseGraph => {
    const edges = new Array<readonly number[]>(2 * files.length).fill(NOWHERE);
    const lastUser = new Int32Array(edges.length).fill(-1);
    const targets: number[] = [];
    let user = 0;
    const add = (path: string, typeOnly: boolean, offset: number): void => {
      const id = withTypes || !typeOnly ? ids.get(path) : undefined;
      if (id === undefined || lastUser[id + offset] === user) return;
      lastUser[id + offset] = user;
      targets.push(id + offset);
    };
    files.forEach(({ uses, passages, loads, wrappers, inert }, id) => {
      if (inert) return;
      user = id;
      uses.forEach(({ file, typeOnly }) => {
        add(file, typeOnly, 0);
      });
      loads.forEach((file) => {
        add(file, false, 0);
      });
      // A test that imports a page does not run its layout.
      wrappers.forEach((file) => {
        add(file, true, 0);
      });
      passages.forEach(({ file, typeOnly }) => {
        add(file, typeOnly, files.length);
      });
      if (targets.length > 0) edges[id] = targets.splice(0);
    });
    return { ...componentsOf(edges), files, ids };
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

/** For each file, those that use what it declares, load it, or get names through it. */
export function directUsers({ files, edges }: UseGraph): (File[] | undefined)[] {
  const users = new Array<File[] | undefined>(files.length);
  files.forEach((user, id) => {
    edges[id]?.forEach((node) => {
      const known = users[node % files.length];
      if (!known) users[node % files.length] = [user];
      else if (known[known.length - 1] !== user) known.push(user);
    });
  });
  return users;
}
