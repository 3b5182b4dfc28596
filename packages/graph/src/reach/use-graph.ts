/** Files as a numbered graph along which a change, or a test, travels. */

import type { File } from '../model';
import type { Adjacency } from './components';

/**
 * Each file has two nodes. Node `i` is the file's own code and leads to all that it uses. Node
 * `i + files.length` is the file as a barrel that names pass through, and leads nowhere: that is
 * why using one name from a barrel does not depend on the others.
 */
export function useGraph(files: File[], withTypes: boolean): Adjacency {
  const ids = new Map(files.map(({ path }, id) => [path, id]));
  const edges = files.map(({ uses, passages, loads, inert }) => {
    if (inert) return [];
    const targets = new Set<number>();
    const add = (path: string, offset: number): void => {
      const id = ids.get(path);
      if (id !== undefined) targets.add(id + offset);
    };
    for (const { file, typeOnly } of uses) if (withTypes || !typeOnly) add(file, 0);
    for (const file of loads) add(file, 0);
    for (const { file, typeOnly } of passages) if (withTypes || !typeOnly) add(file, files.length);
    return [...targets];
  });
  return [...edges, ...files.map(() => [])];
}

/** One value per file, from the values of its two nodes. */
export function perFile<T>(values: T[], merge: (a: T, b: T) => T): T[] {
  const count = values.length / 2;
  return values.slice(0, count).map((value, id) => merge(value, values[id + count] as T));
}

/** Seeds for both nodes of each file. */
export function seedsOf<T>(files: File[], empty: T, seed: (file: File, id: number) => T): T[] {
  return [...files.map(seed), ...files.map(() => empty)];
}
