/** What one project's import statements ask of the others. */

import type { File, Graph } from '@ctxgraph/graph';
import { memo, pathWithin } from '@ctxgraph/workspace';

/** Paths are from the root of the project that holds the file. */
export interface Taken {
  /** The files of which everything is imported. */
  wholeFiles: string[];
  /**
   * What the source needs, and then what only tests do. A bare import goes by its path, and a
   * default export by `path#default`, since `default` alone would not say whose.
   */
  names: string[];
}

/** By the project that the files import from. */
export function namesTaken(graph: Graph, files: File[]): Map<string, Taken> {
  const found = new Map<string, Record<'whole' | 'bySource' | 'byOthers', Set<string>>>();
  files.forEach(({ imports, kind, project }) => {
    imports.forEach(({ file, names }) => {
      const ownerName = graph.files.get(file)?.project;
      const owner = ownerName === project ? undefined : graph.projects.get(ownerName ?? '');
      if (!owner) return;
      const { whole, bySource, byOthers } = memo(found, owner.name, () => ({
        whole: new Set<string>(),
        bySource: new Set<string>(),
        byOthers: new Set<string>(),
      }));
      const taken = kind === 'source' ? bySource : byOthers;
      if (names.length === 0) taken.add(pathWithin(owner.root, file));
      names.forEach((name) => {
        if (name === '*') whole.add(pathWithin(owner.root, file));
        else if (name === 'default') taken.add(`${pathWithin(owner.root, file)}#default`);
        else taken.add(name === '' ? pathWithin(owner.root, file) : name);
      });
    });
  });
  return new Map(
    [...found].map(([owner, { whole, bySource, byOthers }]) => [
      owner,
      {
        wholeFiles: [...whole].sort(),
        names: [...new Set([...bySource].sort().concat([...byOthers].sort()))],
      },
    ]),
  );
}
