/** Shows a page in the user's browser. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { hasCode, makeCacheFolder, writeAtomically } from '@ctxgraph/workspace';
import { say, warn } from './terminal';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export async function showPage(root: string, html: string): Promise<void> {
  const path = join(makeCacheFolder(root), 'map.html');
  writeAtomically(path, html);
  say(path);
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  const child = spawn(opener, [path], { detached: true, stdio: 'ignore' });
  child.unref();
  try {
    await once(child, 'spawn');
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'EACCES')) throw error;
    warn([`${opener} could not be started. Open that file yourself, or set BROWSER.`]);
  }
}
