import { chmodSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Replaces a file in one step and keeps its mode, so that a reader sees it old or new, whole. */
export function writeAtomically(absolute: string, content: Uint8Array | string): void {
  const temporary = join(dirname(absolute), `.${basename(absolute)}.${process.pid}.ctx-tmp`);
  try {
    writeFileSync(temporary, content);
    const mode = statSync(absolute, { throwIfNoEntry: false })?.mode;
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, absolute);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
