import { setTimeout } from 'node:timers/promises';
import { messageOf, readWorkspace, toWorkspacePath } from '@ctxgraph/workspace';
import { watch } from 'chokidar';
import { complain } from './terminal';
import { inTurn } from './turns';

/** Editors and git touch several files in a burst. */
const SETTLE_MS = 150;
const NOT_WATCHED = /(^|\/)(node_modules|\.git|\.ctx|\.nx|\.turbo|\.yarn)(\/|$)|\.ctx-tmp$/;

/** Runs `update` now, and after every change until the process is stopped. It outlives errors. */
export async function watchWorkspace(cwd: string, update: () => Promise<unknown>): Promise<void> {
  const { root, files } = await readWorkspace(cwd);
  let [isRunning, isDirty] = [false, false];

  const request = async (): Promise<void> => {
    isDirty = true;
    if (isRunning) return;
    isRunning = true;
    while (isDirty) {
      await setTimeout(SETTLE_MS);
      isDirty = false;
      await inTurn(update).catch((error: unknown) => {
        complain(`error: ${messageOf(error)}`);
      });
    }
    isRunning = false;
  };

  const ignored = (absolute: string): boolean => {
    const path = toWorkspacePath(root, absolute);
    if (NOT_WATCHED.test(path)) return true;
    return (
      path !== '.' &&
      !files.has(path) &&
      !files.hasFolder(path) &&
      (files.isIgnored(path) || files.isIgnored(`${path}/`))
    );
  };
  const watcher = watch(root, { ignored, ignoreInitial: true, followSymlinks: false });
  watcher.on('all', () => void request());
  watcher.on('error', (error) => {
    complain(`warning: ${messageOf(error)}`);
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  await request();
  complain('Watching for changes.');
}
