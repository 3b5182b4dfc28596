/** Which documents a package's tarball would hold. They name its dependents, private ones too. */

import { MARKER } from '@ctxgraph/knowledge';
import {
  asObject,
  asStrings,
  gitignoreMatcher,
  globMatcher,
  INDEX_NAMES,
  joinPath,
  nameOf,
  pathWithin,
  type Manifest,
  type Workspace,
} from '@ctxgraph/workspace';
import { BRIDGE, wantsBridges } from './bridge';
import { indexName } from './document-names';
import { storedText } from './stored-text';

/**
 * @param others further files of ours to look at.
 * @returns paths from the package's folder, whether these files exist yet or not.
 */
export function packedDocuments(
  workspace: Workspace,
  manifest: Manifest,
  others: string[] = [],
): string[] {
  const { files, config } = workspace;
  const { folder, json } = manifest;
  const isOffered = json.private !== true && json.version !== undefined;
  if (!isOffered || asObject(json.publishConfig).directory !== undefined) return [];

  const inFolders = (config.depth > 0 ? files.below(folder) : [])
    .filter(
      (path) => INDEX_NAMES.includes(nameOf(path)) && MARKER.test(storedText(workspace, path)),
    )
    .map((path) => pathWithin(folder, path));
  const bridges = wantsBridges(workspace) ? [BRIDGE.name] : [];
  const all = [
    ...new Set([
      'AGENTS.md',
      ...bridges,
      indexName(files.namesIn(folder)),
      ...inFolders,
      ...others,
    ]),
  ];
  return Array.isArray(json.files)
    ? all.filter(takenBy(asStrings(json.files)))
    : all.filter((path) => !ignoredIn(workspace, folder)(path));
}

/** Naming a document outright is a choice. */
function takenBy(entries: string[]): (path: string) => boolean {
  const globs = entries.map((entry) => entry.replace(/^(!?)\.?\//, '$1').replace(/^\.?$|\/$/, ''));
  const matches = globMatcher(globs.flatMap((glob) => (glob === '' ? '**' : [glob, `${glob}/**`])));
  return (path) => matches(path) && !globs.includes(path);
}

/** Only the package's own file counts, since not every package manager reads those above it. */
function ignoredIn({ files }: Workspace, folder: string): (path: string) => boolean {
  const list = ['.npmignore', '.gitignore']
    .map((name) => joinPath(folder, name))
    .find((path) => files.has(path));
  return gitignoreMatcher((path) =>
    path === '.gitignore' && list !== undefined ? files.read(list) : undefined,
  );
}
