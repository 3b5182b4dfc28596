/** Tells git that the indexes are generated and, on request, that they are not to be committed. */

import { existingDocuments, storedText, withoutBlockText } from '@ctxgraph/documents';
import { gitignoreMatcher, INDEX_NAMES, nameOf, type Workspace } from '@ctxgraph/workspace';
import { asIgnoreLines, documentPatterns, literal } from './document-patterns';
import type { Edits } from './edits';
import { hasSection, setSection } from './sections';

export function wireGit(
  edits: Edits,
  workspace: Workspace,
  projectRoots: string[],
  ignoresIndexes = false,
): void {
  const { taken, spared: alike } = documentPatterns(workspace, projectRoots, INDEX_NAMES);
  const indexes = existingDocuments(workspace, projectRoots).filter(
    (path) => INDEX_NAMES.includes(nameOf(path)) && workspace.files.has(path),
  );
  const hasNotes = (path: string): boolean =>
    withoutBlockText(storedText(workspace, path)).trim() !== '';
  const isTaken = gitignoreMatcher((path) =>
    path === '.gitignore' ? taken.join('\n') : undefined,
  );
  const spared = [
    ...alike,
    ...indexes.filter((path) => isTaken(path) && hasNotes(path)).map((path) => `/${literal(path)}`),
  ];
  edits.soThat('reviews fold the generated indexes', () => {
    setSection(edits, '.gitattributes', 'reviews fold the generated indexes', [
      ...taken.map((pattern) => `${pattern} linguist-generated=true`),
      ...spared.map((pattern) => `${pattern} -linguist-generated`),
    ]);
  });
  if (!ignoresIndexes && !hasSection(edits.text('.gitignore'))) return;

  edits.soThat('the indexes stay out of git', () => {
    setSection(
      edits,
      '.gitignore',
      '"ctx index" makes the indexes',
      asIgnoreLines({ taken, spared }),
    );
  });
  if (indexes.some((path) => !hasNotes(path)))
    edits.notes.push(
      `Git keeps the indexes that it already tracks. To drop them: git ls-files -ciz --exclude-standard '*INDEX.md' '*AGENTS.index.md' | xargs -0 git rm --cached --quiet`,
    );
}
