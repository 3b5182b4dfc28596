/** Carries edits out on disk, and says what happened to each file. */

import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { folderOf, foldersUp, writeAtomically } from '@ctxgraph/workspace';
import type { Edits } from './edits';

export function writeEdits(edits: Edits, dryRun: boolean): string[] {
  return edits.results().map(({ path, status, content, mode }) => {
    const isChange = status !== 'already fine';
    const absolute = join(edits.root, path);
    if (status === 'removed' && !dryRun) remove(edits.root, path);
    else if (isChange && !dryRun) {
      mkdirSync(dirname(absolute), { recursive: true });
      writeAtomically(existsSync(absolute) ? realpathSync(absolute) : absolute, content);
      if (mode !== undefined) chmodSync(absolute, mode);
    }
    return `${isChange && dryRun ? `would be ${status}` : status}: ${path}`;
  });
}

/** A folder such as `.claude` goes with its last file. */
function remove(root: string, path: string): void {
  // Two agents' folders may be one, through a link.
  if (!existsSync(join(root, path))) return;
  rmSync(join(root, path));
  const isMade = (folder: string): boolean =>
    /(^|\/)\.(?!husky$|git$)\w+(\/skills(\/.*)?)?$|^\.github\/hooks$/.test(folder);
  for (const folder of foldersUp(folderOf(path))) {
    const absolute = join(root, folder);
    if (!isMade(folder) || !lstatSync(absolute).isDirectory() || readdirSync(absolute).length > 0)
      return;
    rmdirSync(absolute);
  }
}
