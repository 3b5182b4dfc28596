/** Carries edits out on disk, and says what happened to each file. */

import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { folderOf, writeAtomically } from '@ctxgraph/workspace';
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
  rmSync(join(root, path));
  const folder = folderOf(path);
  const isMade = /(^|\/)\.(?!husky$|git$)\w+$|^\.github\/hooks$/.test(folder);
  if (isMade && readdirSync(join(root, folder)).length === 0) rmdirSync(join(root, folder));
}
