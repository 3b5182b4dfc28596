import { chmodSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { hasCode } from './errors';

const TEMPORARY = /\.(\d+)\.ctx-tmp$/;

/**
 * Replaces a file in one step and keeps its mode, so that a reader sees it old or new, whole.
 * @param isStillWanted asked at the last moment.
 * @returns whether the file was replaced.
 */
export function writeAtomically(
  absolute: string,
  content: Uint8Array | string,
  isStillWanted = (): boolean => true,
): boolean {
  const temporary = join(dirname(absolute), `.${basename(absolute)}.${process.pid}.ctx-tmp`);
  let isDone = false;
  try {
    writeFileSync(temporary, content);
    const mode = statSync(absolute, { throwIfNoEntry: false })?.mode;
    if (mode !== undefined) chmodSync(temporary, mode);
    if (!isStillWanted()) return false;
    renameSync(temporary, absolute);
    isDone = true;
    return true;
  } finally {
    if (!isDone) rmSync(temporary, { force: true });
  }
}

export function isTemporary(path: string): boolean {
  return TEMPORARY.test(path);
}

/** Removes the temporary files of runs that were killed. Those of a run that goes on stay. */
export function removeStrays(root: string, paths: string[]): void {
  for (const path of paths) {
    const owner = TEMPORARY.exec(path)?.[1];
    if (owner !== undefined && !isRunning(Number(owner))) rmSync(join(root, path), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}
