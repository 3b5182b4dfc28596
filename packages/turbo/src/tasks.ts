/** The tasks that `ctx init` writes. `docs/runners.md` says why they have this shape. */

import { asObject, asStrings, type JsonObject } from '@ctxgraph/workspace';
import { CHECK_TASK, CONSTANT, FACTS, TASK } from './names';

export const ROOT_TASK = `//#${TASK}`;
export const UNCACHED = { cache: false };
export const WRITING_TASK = { cache: false, outputs: [CONSTANT] };
export const DRAWING_TASK = { dependsOn: [ROOT_TASK], cache: false };

export const PACKAGE_TASK = {
  dependsOn: [ROOT_TASK],
  inputs: [
    'package.json',
    { mode: 'jit', globs: [FACTS] },
    // Naming an output of the root task takes that task's own hash, which any edit changes, out.
    { mode: 'dependencyOutputs', globs: [CONSTANT], from: [ROOT_TASK] },
  ],
};

/** For a package without documents. Its change still draws in the root's task. */
export const NO_COMMAND_TASK = { dependsOn: [ROOT_TASK], command: [] };

/** @param name under which ctx is installed. */
export function commandTask(name: string): JsonObject {
  return { ...PACKAGE_TASK, command: ['node', '--eval', `import('${name}/package-task')`] };
}

/** Every value that some release gives a task. One that differs is a person's, or has their edits. */
export function formsOf(key: string, present: unknown): JsonObject[] {
  if (key === CHECK_TASK || key === `//#${CHECK_TASK}`) return [UNCACHED];
  if (key === ROOT_TASK) return [UNCACHED, WRITING_TASK];
  if (key.endsWith(`#${TASK}`)) return [NO_COMMAND_TASK];
  if (key !== TASK) return [];
  const call = asStrings(asObject(present).command).join(' ');
  const name = /import\('(.+)\/package-task'\)$/.exec(call)?.[1] ?? 'ctx';
  return [UNCACHED, DRAWING_TASK, PACKAGE_TASK, commandTask(name)];
}
