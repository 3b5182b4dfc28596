import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  folderOf,
  foldersUp,
  isFixture,
  isWorkspaceRoot,
  joinPath,
  nameOf,
  type Workspace,
} from '@ctxgraph/graph';
import { DOCUMENT_NAMES } from './document-names';

/**
 * Every file that may hold a block of ours. Those in fixtures, or in a workspace of their own
 * inside this one, are not ours.
 * @param projectRoots folders to look in even if git ignores the documents.
 */
export function existingDocuments({ root, files }: Workspace, projectRoots: string[]): string[] {
  const roots = new Set(['.', ...projectRoots]);
  const isForeign = (path: string): boolean => {
    const folders = [...foldersUp(folderOf(path))];
    const below = folders.slice(
      0,
      folders.findIndex((folder) => roots.has(folder)),
    );
    return below.some(
      (folder) => isFixture(`${nameOf(folder)}/`) || isWorkspaceRoot(join(root, folder)),
    );
  };
  const listed = files.paths.filter(
    (path) => DOCUMENT_NAMES.includes(nameOf(path)) && !isForeign(path),
  );
  const ignored = [...roots]
    .flatMap((folder) => DOCUMENT_NAMES.map((name) => joinPath(folder, name)))
    .filter((path) => existsSync(join(root, path)));
  return [...new Set([...listed, ...ignored])];
}
