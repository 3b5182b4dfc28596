/** Examples, templates and fixture apps, which get a place in the root index and no documents. */

import { looksLikeExample, type Graph, type Project } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import { joinPath, sortedUnique } from '@ctxgraph/workspace';
import { storedText } from '../write/stored-text';

/** @param wanted the folders for which documents were asked, by name or through rules. */
export function isPlainExample(
  { workspace }: Graph,
  project: Project,
  wanted: Set<string>,
): boolean {
  const { root, dependents } = project;
  return (
    looksLikeExample(project) &&
    dependents.length === 0 &&
    !workspace.config.examples &&
    !wanted.has(root) &&
    !MARKER.test(storedText(workspace, joinPath(root, 'AGENTS.md')))
  );
}

/** The folders of the workspaces inside this one, in which `ctx` is run by itself. */
export function innerWorkspaces(listed: Project[]): string[] {
  return sortedUnique(listed.flatMap(({ guestOf }) => guestOf ?? []));
}
