import { isParsed, type DeclaredProject } from '@ctxgraph/model';
import { firstOf, folderOf, foldersUp, memo, type Workspace } from '@ctxgraph/workspace';

/** The deepest project that holds a path, or is rooted at it. */
export type Ownership = (path: string) => DeclaredProject | undefined;

export function ownershipOf({ manifest }: Workspace, projects: DeclaredProject[]): Ownership {
  const byRoot = new Map(projects.map((project) => [project.root, project]));
  const byFolder = new Map<string, DeclaredProject | undefined>();
  // A crate or a module at the root of a JavaScript workspace has no claim on that workspace's scripts.
  const top = byRoot.get('.');
  const stranger = manifest && top && !top.manifest && top.parts.length > 0 ? top : undefined;
  return (path) => {
    const folder = folderOf(path);
    const owner =
      byRoot.get(path) ??
      memo(byFolder, folder, () => firstOf(foldersUp(folder), (root) => byRoot.get(root)));
    return stranger && owner === stranger && (isParsed(path) || path.endsWith('.json'))
      ? undefined
      : owner;
  };
}
