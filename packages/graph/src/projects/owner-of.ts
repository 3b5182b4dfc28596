import type { AssessedProject, Graph } from '@ctxgraph/model';
import { isInside } from '@ctxgraph/workspace';

/** The deepest project that holds a path, whether the path is in the graph or not. */
export function ownerOf({ projects }: Graph, path: string): AssessedProject | undefined {
  return [...projects.values()]
    .filter(({ root }) => isInside(root, path))
    .sort(
      (a, b) => b.root.length - a.root.length || Number(a.root === '.') - Number(b.root === '.'),
    )[0];
}
