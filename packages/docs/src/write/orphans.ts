import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  DOCUMENT_NAMES,
  folderOf,
  foldersUp,
  isDocument,
  isFixture,
  isWorkspaceRoot,
  joinPath,
  nameOf,
  type Workspace,
} from '@ctxgraph/graph';

/**
 * Every file that may hold a block of ours.
 * @param projectRoots folders to look in even if git ignores the documents.
 * @param known paths to leave out.
 */
export function existingDocuments(
  workspace: Workspace,
  projectRoots: string[],
  known = new Set<string>(),
): string[] {
  const { root, files } = workspace;
  const roots = new Set(['.', ...projectRoots]);
  const isForeign = foreignTest(workspace, projectRoots);
  const listed = files.paths.filter(
    (path) => isDocument(path) && !known.has(path) && !isForeign(path),
  );
  const ignored = [...roots]
    .flatMap((folder) => DOCUMENT_NAMES.map((name) => joinPath(folder, name)))
    .filter((path) => !known.has(path) && existsSync(`${root}/${path}`));
  return [...new Set([...listed, ...ignored])];
}

/** Whether a path is in a fixture, or in a workspace of its own inside this one. */
export function foreignTest(
  { root }: Workspace,
  projectRoots: string[],
): (path: string) => boolean {
  const roots = new Set(['.', ...projectRoots]);
  return (path: string): boolean => {
    const folders = [...foldersUp(folderOf(path))];
    const below = folders.slice(
      0,
      folders.findIndex((folder) => roots.has(folder)),
    );
    return below.some(
      (folder) => isFixture(`${nameOf(folder)}/`) || isWorkspaceRoot(join(root, folder)),
    );
  };
}
