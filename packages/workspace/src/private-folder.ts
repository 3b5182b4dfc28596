/** The folder for what another user must never plant or read: compiled code, and servers' sockets. */

import { existsSync, lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { hasCode } from './errors';

const WRITABLE_BY_OTHERS = 0o022;
/** In a folder with this bit, only an entry's owner may rename it. */
const STICKY = 0o1000;

/**
 * Makes the folder if need be. It lies among the temporary files and not in `XDG_RUNTIME_DIR`,
 * which agents pass to their hooks but not all to their MCP servers.
 * @throws if the folder cannot be shown to be this user's alone, as on Windows.
 */
export function privateFolder(): string {
  const user = process.getuid?.();
  if (user === undefined) throw new Error('This system has no owners of files to check.');
  const parent = realpathSync.native(tmpdir());
  checkSurroundings(parent, user);
  const folder = join(parent, `ctx-${user}`);
  try {
    // Not `recursive`, which never returns on a file system such as `/proc`.
    if (!existsSync(folder)) mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    // Another run has just made it.
    if (!hasCode(error, 'EEXIST')) throw error;
  }
  const stats = lstatSync(folder);
  if (!stats.isDirectory() || stats.uid !== user || (stats.mode & 0o777) !== 0o700)
    throw new Error(`${folder} is not a folder that only this user can open.`);
  return folder;
}

/** Whoever can rename a folder on the way, or commit files to it, could put their own in our place. */
function checkSurroundings(folder: string, user: number): void {
  const { uid, mode } = lstatSync(folder);
  if ((uid !== 0 && uid !== user) || (mode & WRITABLE_BY_OTHERS && !(mode & STICKY)))
    throw new Error(`Other users can change ${folder}.`);
  if (['.git', 'package.json'].some((name) => existsSync(join(folder, name))))
    throw new Error(`The temporary folder lies in the workspace ${folder}.`);
  if (dirname(folder) !== folder) checkSurroundings(dirname(folder), user);
}
