/** Where a document's bytes really are, and whether we may write there. */

import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { hasCode, isSecret, leavesWorkspace, toWorkspacePath } from '@ctxgraph/graph';

const MAX_LINKS = 20;

export type Location = { path: string } | { problem: string };

/** Follows symbolic links, also to a file that does not exist yet. */
export function locate(root: string, document: string): Location {
  let absolute = join(root, document);
  try {
    for (let links = 0; links < MAX_LINKS; links++) {
      absolute = join(realFolder(dirname(absolute)), basename(absolute));
      if (!lstatSync(absolute, { throwIfNoEntry: false })?.isSymbolicLink())
        return check(root, absolute);
      absolute = resolve(dirname(absolute), readlinkSync(absolute));
    }
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'ELOOP')) throw error;
  }
  return { problem: 'it is a link that leads nowhere; mend or remove the link' };
}

/** A fragment may name a folder that is yet to be made. */
function realFolder(absolute: string): string {
  return lstatSync(absolute, { throwIfNoEntry: false })
    ? realpathSync(absolute)
    : join(realFolder(dirname(absolute)), basename(absolute));
}

function check(root: string, absolute: string): Location {
  const path = toWorkspacePath(root, absolute);
  if (leavesWorkspace(path)) return { problem: 'it links to a file outside the workspace' };
  if (
    /(^|\/)(\.git|node_modules)\//.test(path) ||
    isSecret(path) ||
    !/(\.(mdc?|markdown|txt)|rules)$/i.test(path)
  ) {
    return { problem: `it links to ${path}, which is no instruction file` };
  }
  const stats = lstatSync(absolute, { throwIfNoEntry: false });
  if (stats) return stats.isFile() ? { path } : { problem: 'it is not a regular file' };

  const name = basename(absolute).toLowerCase();
  const siblings = existsSync(dirname(absolute)) ? readdirSync(dirname(absolute)) : [];
  const twin = siblings.find(
    (other) => other !== basename(absolute) && other.toLowerCase() === name,
  );
  return twin === undefined
    ? { path }
    : { problem: `it would be the same file as ${twin} on macOS and Windows; rename that one` };
}
