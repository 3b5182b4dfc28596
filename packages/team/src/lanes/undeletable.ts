/** Git deletes a worktree file by file and stops at the first that resists, so we look beforehand. */

import { accessSync, constants, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasCode } from '@ctxgraph/workspace';

/** The first folder whose permissions keep this user from deleting `top` with all in it. */
export function protectedFolder(top: string): string | undefined {
  return allows(dirname(top), constants.W_OK) ? protectedWithin(top) : dirname(top);
}

function protectedWithin(folder: string): string | undefined {
  const isOpen = allows(folder, constants.R_OK | constants.W_OK | constants.X_OK);
  if (!isOpen)
    return allows(folder, constants.R_OK) && readdirSync(folder).length === 0 ? undefined : folder;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const found = entry.isDirectory() ? protectedWithin(join(folder, entry.name)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

function allows(folder: string, mode: number): boolean {
  try {
    accessSync(folder, mode);
    return true;
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM', 'EROFS')) return false;
    throw error;
  }
}
