import { lstatSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUp, isInside, linkAt, statAt } from '@ctxgraph/workspace';

/** Removes a folder in `.agents/` and those above it, as far as they are empty. */
export function removeEmptyFolders(root: string, innermost: string): void {
  for (const folder of foldersUp(innermost)) {
    const absolute = join(root, folder);
    if (!isInside('.agents', folder) || linkAt(absolute) !== undefined) return;
    const stats = statAt(absolute);
    if (stats && (!stats.isDirectory() || readdirSync(absolute).length > 0)) return;
    if (stats) rmdirSync(absolute);
  }
}

/** Makes room for a file where a folder holds only folders. It throws if there is anything else. */
export function removeEmptyTree(absolute: string): void {
  if (!lstatSync(absolute, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const name of readdirSync(absolute)) removeEmptyTree(join(absolute, name));
  rmdirSync(absolute);
}
