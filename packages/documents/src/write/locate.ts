/** Where a document's bytes really are, and whether we may write there. */

import { existsSync, lstatSync, readdirSync, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import {
  hasCode,
  isSecret,
  leavesWorkspace,
  linkAt,
  memo,
  realPathOf,
  toWorkspacePath,
} from '@ctxgraph/workspace';

export type Location = { path: string; exists: boolean } | { problem: string };

/** @returns a function that follows symbolic links, also to a file that does not exist yet. */
export function locator(root: string): (document: string) => Location {
  const realFolders = new Map([[root, root]]);
  return (document) => {
    const folder = dirname(join(root, document));
    try {
      const place = join(
        memo(realFolders, folder, () => realPathOf(folder)),
        basename(document),
      );
      const absolute = linkAt(place) === undefined ? place : realPathOf(place);
      return check(root, absolute, statsOf(absolute));
    } catch (error) {
      if (!hasCode(error, 'ENOTDIR', 'ELOOP')) throw error;
      return { problem: 'it is a link that leads nowhere; mend or remove the link' };
    }
  };
}

function statsOf(absolute: string): Stats | undefined {
  return lstatSync(absolute, { throwIfNoEntry: false });
}

function check(root: string, absolute: string, stats: Stats | undefined): Location {
  const path = toWorkspacePath(root, absolute);
  if (leavesWorkspace(path)) return { problem: 'it links to a file outside the workspace' };
  if (
    /(^|\/)(\.git|node_modules)\//.test(path) ||
    isSecret(path) ||
    !/(\.(mdc?|markdown|txt)|rules)$/i.test(path)
  ) {
    return { problem: `it links to ${path}, which is no instruction file` };
  }
  if (stats)
    return stats.isFile() ? { path, exists: true } : { problem: 'it is not a regular file' };

  const name = basename(absolute).toLowerCase();
  const siblings = existsSync(dirname(absolute)) ? readdirSync(dirname(absolute)) : [];
  const twin = siblings.find(
    (other) => other !== basename(absolute) && other.toLowerCase() === name,
  );
  return twin === undefined
    ? { path, exists: false }
    : { problem: `it would be the same file as ${twin} on macOS and Windows; rename that one` };
}
