/**
 * Patterns for ignore files that take the documents and nothing else. They are anchored, since Nx,
 * npm, and git on macOS match without case, and a bare `INDEX.md` would take every `index.md`.
 */

import { existingDocuments, storedText } from '@ctxgraph/documents';
import { MARKER } from '@ctxgraph/knowledge';
import { folderOf, joinPath, nameOf, type Workspace } from '@ctxgraph/workspace';

export interface DocumentPatterns {
  taken: string[];
  /** Files that those would take by their name, and that are people's own. */
  spared: string[];
}

export function documentPatterns(
  workspace: Workspace,
  projectRoots: string[],
  names: string[],
): DocumentPatterns {
  const { files } = workspace;
  // By their parent, so that the next project there is covered too.
  const places = new Set(
    ['.', ...projectRoots].map((root) =>
      folderOf(root) === '.' ? literal(root) : `${literal(folderOf(root))}/*`,
    ),
  );
  const isInPlace = (path: string): boolean =>
    places.has(literal(folderOf(path))) || places.has(`${literal(folderOf(folderOf(path)))}/*`);
  const lowered = names.map((name) => name.toLowerCase());
  const alike = files.paths.filter((path) => lowered.includes(nameOf(path).toLowerCase()));
  const spared = alike.filter((path) => isInPlace(path) && !names.includes(nameOf(path)));
  const usual = names.filter((name) => name !== 'AGENTS.index.md' || spared.length > 0);
  const elsewhere = existingDocuments(workspace, projectRoots).filter(
    (path) =>
      names.includes(nameOf(path)) && !isInPlace(path) && MARKER.test(storedText(workspace, path)),
  );
  const patterns = [...places].flatMap((place) => usual.map((name) => joinPath(place, name)));
  return {
    taken: [...patterns, ...elsewhere.map(literal)].map((pattern) => `/${pattern}`).sort(),
    spared: spared.map((path) => `/${literal(path)}`),
  };
}

export function asIgnoreLines({ taken, spared }: DocumentPatterns): string[] {
  return [...taken, ...spared.map((pattern) => `!${pattern}`)];
}

/** A space stands as `?`, which `.gitattributes` needs. */
export function literal(path: string): string {
  return path.replace(/[*?[\]]/g, '[$&]').replace(/\s/g, '?');
}
