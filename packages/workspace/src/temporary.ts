/** Temporary files and folders carry their process's id, so the next run can clear up after a kill. */

import {
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { hasCode } from './errors';
import { allowReading } from './trust';

const TEMPORARY_FILE = /\.(\d+)\.ctx-tmp$/;
const TEMPORARY_FOLDER = /^ctx-[a-z-]+\.(\d+)\.ctx-tmp-(?:(\d+)-)?\w{6}$/;
const DAY_MS = 86_400_000;

/** Where a file's next content waits until it is renamed into place. */
export function temporaryBeside(absolute: string): string {
  return join(dirname(absolute), `.${basename(absolute)}.${process.pid}.ctx-tmp`);
}

export function isTemporary(path: string): boolean {
  return TEMPORARY_FILE.test(path);
}

/** Removes the temporary files of runs that were killed. Those of a run that goes on stay. */
export function removeStrays(folder: string, paths: string[]): void {
  for (const path of paths) {
    const owner = TEMPORARY_FILE.exec(path)?.[1];
    if (owner !== undefined && (Number(owner) === process.pid || !isRunning(Number(owner))))
      rmSync(join(folder, path), { force: true });
  }
}

/** A new folder among the system's temporary ones, which the caller removes. */
export function temporaryFolder(purpose: string): string {
  removeAbandonedFolders();
  const folder = realpathSync(
    mkdtempSync(join(tmpdir(), `ctx-${purpose}.${process.pid}.ctx-tmp-${pidNamespace()}-`)),
  );
  allowReading(folder);
  return folder;
}

function removeAbandonedFolders(): void {
  const own = pidNamespace();
  for (const name of readdirSync(tmpdir())) {
    const [, owner, namespace = own] = TEMPORARY_FOLDER.exec(name) ?? [];
    if (owner === undefined) continue;
    const folder = join(tmpdir(), name);
    const stats = lstatSync(folder, { throwIfNoEntry: false });
    if (!stats || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
    const isAbandoned =
      namespace === own ? !isRunning(Number(owner)) : Date.now() - stats.mtimeMs > DAY_MS;
    if (isAbandoned) rmSync(folder, { recursive: true, force: true });
  }
}

/** An agent's sandbox may share our temporary folder, and see none of our processes. */
function pidNamespace(): string {
  return String(statSync('/proc/self/ns/pid', { throwIfNoEntry: false })?.ino ?? 0);
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !isZombie(pid);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** A killed process keeps its id until it is reaped, which in a container may be never. Linux shows that state as `Z`. */
function isZombie(pid: number): boolean {
  const state = `/proc/${pid}/stat`;
  return existsSync(state) && /\) Z [^)]*$/.test(readFileSync(state, 'utf8'));
}
