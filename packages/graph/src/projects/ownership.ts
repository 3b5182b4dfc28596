import { firstOf, folderOf, foldersUp, memo } from '@ctxgraph/workspace';
import type { DeclaredProject } from '../model';

/** The deepest project that holds a path, or is rooted at it. */
export type Ownership = (path: string) => DeclaredProject | undefined;

export function ownershipOf(projects: DeclaredProject[]): Ownership {
  const byRoot = new Map(projects.map((project) => [project.root, project]));
  const byFolder = new Map<string, DeclaredProject | undefined>();
  return (path) => {
    const folder = folderOf(path);
    return (
      byRoot.get(path) ??
      memo(byFolder, folder, () => firstOf(foldersUp(folder), (root) => byRoot.get(root)))
    );
  };
}
