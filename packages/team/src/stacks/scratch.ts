/** Folders in which a repository is made, so that a half-made one never passes for a finished one. */

import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning, statAt } from '@ctxgraph/workspace';

const SCRATCH = /^\.ctx-scratch\.(\d+)\.\w{6}$/;

/** Lends a new folder within another, from where a rename stays on one disk. */
export function inScratch<T>(parent: string, use: (scratch: string) => T): T {
  mkdirSync(parent, { recursive: true });
  const scratch = mkdtempSync(join(parent, `.ctx-scratch.${process.pid}.`));
  try {
    return use(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Removes the folders that killed runs left. */
export function removeScratch(parent: string): void {
  for (const name of statAt(parent)?.isDirectory() ? readdirSync(parent) : []) {
    const owner = SCRATCH.exec(name)?.[1];
    // The git that a killed run started may still be writing there.
    if (owner !== undefined && isAbandonedBy(Number(owner)))
      rmSync(join(parent, name), { recursive: true, force: true, maxRetries: 5 });
  }
}

/** In containers, each run may get the process id of the last. */
export function isAbandonedBy(pid: number): boolean {
  return pid === process.pid || !isRunning(pid);
}
