/**
 * `nx affected` and `nx release` count any changed file for its project, whatever the inputs say,
 * unless `.nxignore` names it.
 */

import { asIgnoreLines, documentPatterns, setSection, type Edits } from '@ctxgraph/setup';
import { DOCUMENT_NAMES, type Workspace } from '@ctxgraph/workspace';

export function ignoreDocuments(edits: Edits, workspace: Workspace, projectRoots: string[]): void {
  const patterns = documentPatterns(workspace, projectRoots, DOCUMENT_NAMES);
  setSection(
    edits,
    '.nxignore',
    'a document alone makes no project affected',
    asIgnoreLines(patterns),
  );
}
