import { existsSync } from 'node:fs';
import { foreignTest } from '@ctxgraph/graph';
import { DOCUMENT_NAMES, isDocument, joinPath, type Workspace } from '@ctxgraph/workspace';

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
