/** Shows a page in the user's browser. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import {
  hasCode,
  isCacheUsable,
  makeCacheFolder,
  temporaryFolder,
  writeDisposable,
} from '@ctxgraph/workspace';
import { say, warn } from './terminal';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export async function showPage(root: string, html: string): Promise<void> {
  // The browser reads the page after we exit, so a later run clears a temporary one away.
  const folder = isCacheUsable(root) ? makeCacheFolder(root) : temporaryFolder('map');
  const path = join(folder, 'map.html');
  writeDisposable(path, html);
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
