/** Files that stand in the workspace without being part of it. */

import { join } from 'node:path';
import {
  folderOf,
  foldersUp,
  isInside,
  isWorkspaceRoot,
  nameOf,
  STACKS_FOLDER,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Graph } from './graph';

const FIXTURE_FOLDER = /(^|\/)(_*(test-?|test_)?fixtures?_*|__snapshots__|testdata)\//;

export function isFixture(path: string): boolean {
  return FIXTURE_FOLDER.test(path);
}

export function isSampleFolder(path: string): boolean {
  return /(^|\/)(examples?|templates?|samples?|demos?|starters?|playgrounds?)(-[\w-]+)?\//.test(
    path,
  );
}

/** Whether a path is in a fixture, a stack, or in a workspace of its own inside this one. */
export function foreignTest(
  { root }: Workspace,
  projectRoots: string[],
): (path: string) => boolean {
  const roots = new Set(['.', ...projectRoots]);
  return (path: string): boolean => {
    const folders = [...foldersUp(folderOf(path))];
    const below = folders.slice(
      0,
      folders.findIndex((folder) => roots.has(folder)),
    );
    return (
      isInside(STACKS_FOLDER, path) ||
      below.some((folder) => isFixture(`${nameOf(folder)}/`) || isWorkspaceRoot(join(root, folder)))
    );
  };
}

/** The roots of the projects whose documents are ours to write. */
export function ownRoots({ projects }: Graph): string[] {
  return [...projects.values()]
    .filter(({ guestOf }) => guestOf === undefined)
    .map(({ root }) => root);
}

/** Other people's code, kept in the repository. */
export function isVendored(path: string): boolean {
  return /(^|\/)(\.agents\/stacks|vendor(ed)?|third[_-]?party|3rdparty|extern(al)?|\.?venv|site-packages|Pods)\//i.test(
    path,
  );
}
