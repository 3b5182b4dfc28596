/** Examples, templates and fixture apps, which get a place in the root index and no documents. */

import { isFixture, isSampleFolder, type Graph, type Project } from '@ctxgraph/graph';
import { MARKER } from '@ctxgraph/knowledge';
import { folderOf, joinPath, nameOf, sortedUnique } from '@ctxgraph/workspace';
import { storedText } from './stored-text';

const OWN_NAME = /^(example|demo|playground|sample)s?(-|$)/;

/** @param wanted the folders for which documents were asked, by name or through rules. */
export function isPlainExample(
  { workspace }: Graph,
  { root, dependents, published }: Project,
  wanted: Set<string>,
): boolean {
  const above = `${folderOf(root)}/`;
  const isExample =
    isSampleFolder(above) || isFixture(above) || (!published && OWN_NAME.test(nameOf(root)));
  return (
    isExample &&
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
