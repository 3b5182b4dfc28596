/**
 * Whether the workspace is trusted: its code may run, and its links may lead anywhere. It is one
 * switch for the whole process, so that no path can miss it.
 */

import { leavesWorkspace, toWorkspacePath } from './paths';
import { isSecret } from './secrets';

let trusted = true;
/** Real paths: each workspace, and each folder of our own. */
const readable = new Set<string>();

export function distrust(): void {
  trusted = false;
  // Windows would otherwise start a `git.exe` that lies in the checkout.
  process.env.NoDefaultCurrentDirectoryInExePath = '1';
}

export function isTrusted(): boolean {
  return trusted;
}

/** Names a folder or a file, by its real path, that may be read in a workspace that is not trusted. */
export function allowReading(folder: string): void {
  readable.add(folder);
}

/**
 * Whether a stranger's workspace may have us read a file. Git's folder and secret files are
 * inside it, yet hold the credentials of whoever checked it out.
 * @param real an absolute path, after all links.
 */
export function isReadable(real: string): boolean {
  return [...readable].some((folder) => {
    const path = toWorkspacePath(folder, real);
    return !leavesWorkspace(path) && !/(^|\/)\.git(\/|$)/i.test(path) && !isSecret(path);
  });
}
