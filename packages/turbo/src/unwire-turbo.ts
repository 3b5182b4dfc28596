/** Undoes `wireTurbo`, but for the scripts, which any workspace may have. */

import { packageRoots } from '@ctxgraph/graph';
import type { Undoing } from '@ctxgraph/setup';
import { asArray, asObject, asStrings, type Workspace } from '@ctxgraph/workspace';
import { CHECK_TASK, TASK } from './names';
import { TURBO_DEFAULTS, turboFileIn } from './shield-inputs';

export function unwireTurbo(undoing: Undoing, workspace: Workspace): void {
  const { edits } = undoing;
  for (const folder of new Set(['.', ...packageRoots(workspace)])) {
    const file = turboFileIn(edits, folder);
    if (file === undefined) continue;
    const tasks = (): [string, unknown][] => Object.entries(asObject(edits.value(file, ['tasks'])));
    for (const [key] of tasks()) {
      const name = key.replace('//#', '');
      const inputs = ['tasks', key, 'inputs'];
      if (name === TASK) undoing.drop(file, ['tasks', key]);
      if (name === CHECK_TASK) undoing.dropAdded(file, ['tasks', key]);
      const before = edits.value(file, inputs);
      // A task that is left empty stays: it was there before.
      const isAllOurs =
        asArray(before).length > 1 &&
        asStrings(before).every((glob) => glob === TURBO_DEFAULTS || /^!.*INDEX,/.test(glob));
      if (isAllOurs) undoing.dropAdded(file, inputs, false);
      undoing.dropNegations(file, inputs);
    }
    if (!tasks().some(([, task]) => 'command' in asObject(task)))
      undoing.dropAdded(file, ['futureFlags', 'experimentalTaskCommand']);
  }
}
