/** Keeps the documents out of the tarballs of published packages. */

import { AGENTS, HOOK_CALL } from '@ctxgraph/agents';
import { capped, packedDocuments } from '@ctxgraph/documents';
import { projectRootsOf } from '@ctxgraph/graph';
import { isDocument, joinPath, readManifest, type Workspace } from '@ctxgraph/workspace';
import { literal } from './document-patterns';
import type { Edits } from './edits';
import {
  foreignLines,
  hasSection,
  linesOf,
  sectionLines,
  setSection,
  withoutSection,
  type LineTest,
} from './sections';
import type { Undoing } from './undoing';

/** The settings that agents get in each project. */
const IN_PROJECTS = [
  ...new Set(
    AGENTS.flatMap(({ projectSettings }) => projectSettings?.('.') ?? []).map(({ file }) => file),
  ),
];

/** Whether a pattern, with or without a `/` or `!` in front, names a file that we put into a package. */
function isOurFile(pattern: string): boolean {
  const path = pattern.replace(/^[!/]+/, '');
  return isDocument(path) || IN_PROJECTS.includes(path);
}

export function wirePublishing(edits: Edits, workspace: Workspace): void {
  edits.soThat("npm does not publish the agents' files", () => {
    excludeFromPackages(edits, workspace);
  });
}

function excludeFromPackages(edits: Edits, workspace: Workspace): void {
  const copied: string[] = [];
  for (const folder of new Set(['.', ...projectRootsOf(workspace)])) {
    const manifest = readManifest(workspace.files, folder);
    if (!manifest) continue;
    const settings = IN_PROJECTS.filter((path) =>
      HOOK_CALL.test(edits.text(joinPath(folder, path))),
    );
    const packed = packedDocuments(workspace, manifest, settings);
    if (Array.isArray(manifest.json.files)) {
      if (packed.length > 0)
        edits.include(
          joinPath(folder, 'package.json'),
          ['files'],
          packed.map((path) => `!${path}`),
        );
      continue;
    }
    const path = joinPath(folder, '.npmignore');
    const text = edits.text(path);
    if (packed.length === 0 && !hasSection(text)) continue;
    const couldBeOurs = ownLineTest(edits, folder);
    const theirs = foreignLines(text, couldBeOurs);
    const own = sectionLines(text).filter((line) =>
      theirs ? !theirs.includes(line) : couldBeOurs(line),
    );
    const kept = own.filter((line) => line.startsWith('/') && isOurFile(line));
    // npm reads `.gitignore` only while there is no `.npmignore`.
    const isOurs = !edits.exists(path) || (hasSection(text) && withoutSection(text).trim() === '');
    const inherited = isOurs
      ? linesOf(withoutSection(edits.text(joinPath(folder, '.gitignore'))))
      : own.filter((line) => !kept.includes(line));
    if (isOurs && inherited.length > 0) copied.push(path);
    setSection(
      edits,
      path,
      `files for the agents of this repository, which name private dependents${inherited.length > 0 ? '; the rest is from .gitignore' : ''}`,
      [...new Set([...inherited, ...kept, ...packed.map((name) => `/${literal(name)}`)])],
      couldBeOurs,
    );
  }
  if (copied.length > 0)
    edits.notes.push(
      `npm reads .npmignore in place of .gitignore, so its lines are copied into ${capped(copied, 3)}. Run "ctx init" again when you change them.`,
    );
}

export function unwirePublishing(undoing: Undoing, folder: string): void {
  const { edits } = undoing;
  undoing.dropItems(
    joinPath(folder, 'package.json'),
    ['files'],
    (item) => typeof item === 'string' && /^![^/]/.test(item) && isOurFile(item),
  );
  const path = joinPath(folder, '.npmignore');
  const text = edits.text(path);
  if (!hasSection(text)) return;
  const theirs = foreignLines(text, ownLineTest(edits, folder));
  if (theirs?.length !== 0) undoing.leave('edited', path, ['lines in the section of ctx']);
  if (!theirs) return;
  // A person's lines would now hide `.gitignore` from npm, so the copies of its lines stay.
  const isAllOurs = withoutSection(text, theirs).trim() === '';
  const copies = sectionLines(text).filter((line) => !isOurFile(line) && !theirs.includes(line));
  edits.change(path, () => withoutSection(text, isAllOurs ? [] : [...copies, ...theirs]));
}

/** Our section of an `.npmignore` names our files, and copies the `.gitignore` beside it. */
function ownLineTest(edits: Edits, folder: string): LineTest {
  const copied = linesOf(edits.text(joinPath(folder, '.gitignore')));
  return (line) => copied.includes(line) || (line.startsWith('/') && isOurFile(line));
}
