import {
  chmodSync,
  closeSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { noteChange } from './changes';
import { hasCode } from './errors';
import { removeStrays, temporaryBeside } from './temporary';

/** How long to wait before each further try of a rename: about two seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 640];

/**
 * Replaces a user's file in one step and keeps its mode, so that a reader sees it old or new, whole.
 * @param isStillWanted asked at the last moment.
 * @returns whether the file was replaced.
 */
export function writeAtomically(
  absolute: string,
  content: Uint8Array | string,
  isStillWanted?: () => boolean,
): boolean {
  removeStrays(dirname(absolute), readdirSync(dirname(absolute)));
  const isWritten = writeDisposable(absolute, content, isStillWanted);
  if (isWritten) noteChange(absolute);
  return isWritten;
}

/** The same for a file of our own, such as a cache, whose writing counts as no change. */
export function writeDisposable(
  absolute: string,
  content: Uint8Array | Uint8Array[] | string,
  isStillWanted = (): boolean => true,
): boolean {
  const temporary = temporaryBeside(absolute);
  let isDone = false;
  try {
    // A commit could have put a link at this name, so never write through what is there.
    rmSync(temporary, { force: true });
    if (Array.isArray(content)) writeParts(temporary, content);
    else writeFileSync(temporary, content);
    const mode = statSync(absolute, { throwIfNoEntry: false })?.mode;
    if (mode !== undefined) chmodSync(temporary, mode);
    isDone = whileLocked(() => {
      if (!isStillWanted()) return false;
      renameSync(temporary, absolute);
      return true;
    });
    return isDone;
  } finally {
    if (!isDone) rmSync(temporary, { force: true });
  }
}

/** Tries again where Windows refuses to replace a file that an editor or a virus scanner has open. */
export function whileLocked<T>(attempt: () => T, platform = process.platform): T {
  for (const pause of platform === 'win32' ? PAUSES_MS : []) {
    try {
      return attempt();
    } catch (error) {
      if (!hasCode(error, 'EPERM', 'EBUSY', 'EACCES')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return attempt();
}

/** Joining the parts of a large cache first would hold it in memory twice. */
function writeParts(absolute: string, parts: Uint8Array[]): void {
  const descriptor = openSync(absolute, 'w');
  try {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    if (writevSync(descriptor, parts) < length) throw new Error('only a part of it was written');
  } finally {
    closeSync(descriptor);
  }
}
