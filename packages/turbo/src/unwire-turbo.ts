/** Undoes `wireTurbo`, but for the scripts, which any workspace may have. */

import { packageRoots } from '@ctxgraph/graph';
import type { Undoing } from '@ctxgraph/setup';
import { asObject, type Workspace } from '@ctxgraph/workspace';
import { TURBO_DEFAULTS, turboFileIn } from './shield-inputs';
import { formsOf } from './tasks';

export function unwireTurbo(undoing: Undoing, workspace: Workspace): void {
  const { edits } = undoing;
  for (const folder of new Set(['.', ...packageRoots(workspace)])) {
    const file = turboFileIn(edits, folder);
    if (file === undefined) continue;
    const tasks = (): [string, unknown][] => Object.entries(asObject(edits.value(file, ['tasks'])));
    for (const [key, task] of tasks()) {
      const forms = folder === '.' ? formsOf(key, task) : [];
      if (forms.length > 0) undoing.drop(file, ['tasks', key], forms);
      const inputs = ['tasks', key, 'inputs'];
      const before = edits.text(file);
      undoing.dropNegations(file, inputs);
      // A task that is left empty stays: it was there before.
      if (edits.text(file) !== before) undoing.drop(file, inputs, [[TURBO_DEFAULTS]], false);
    }
    if (!tasks().some(([, task]) => 'command' in asObject(task)))
      undoing.drop(file, ['futureFlags', 'experimentalTaskCommand'], [true]);
  }
}
