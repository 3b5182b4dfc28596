/**
 * `nx affected` and `nx release` count any changed file for its project, whatever the inputs say,
 * unless `.nxignore` names it. Nx then leaves it out of every task's hash too.
 */

import { BRIDGE, wantsBridges } from '@ctxgraph/documents';
import { asIgnoreLines, documentPatterns, setSection, type Edits } from '@ctxgraph/setup';
import { DOCUMENT_NAMES, type Workspace } from '@ctxgraph/workspace';

export function ignoreDocuments(edits: Edits, workspace: Workspace, projectRoots: string[]): void {
  const names = DOCUMENT_NAMES.filter((name) => name !== BRIDGE.name || wantsBridges(workspace));
  const patterns = documentPatterns(workspace, projectRoots, names);
  setSection(
    edits,
    '.nxignore',
    'a document alone makes no project affected',
    asIgnoreLines(patterns),
  );
}
