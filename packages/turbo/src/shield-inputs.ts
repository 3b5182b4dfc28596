/** Keeps the documents out of what builds, tests, linters and type checks hash, and changes nothing else. */

import {
  DOCUMENT_GLOB,
  documentGlobs,
  matchesDocuments,
  SHIELDED_TASKS,
} from '@ctxgraph/documents';
import type { Edits } from '@ctxgraph/setup';
import { asArray, asObject, asStrings, closure, joinPath } from '@ctxgraph/workspace';
import { TASK } from './names';

export const TURBO_DEFAULTS = '$TURBO_DEFAULT$';

export function turboFileIn(edits: Edits, folder: string): string | undefined {
  return ['turbo.json', 'turbo.jsonc']
    .map((name) => joinPath(folder, name))
    .find((path) => edits.exists(path));
}

/** @param packages the folders of those that have documents. */
export function shieldInputs(
  edits: Edits,
  rootFile: string,
  packages: string[],
  depth: number,
): void {
  const files = [rootFile, ...packages.flatMap((folder) => turboFileIn(edits, folder) ?? [])];
  const tasks = files.flatMap((file) =>
    Object.entries(asObject(edits.value(file, ['tasks']))).map(([key, task]) => ({
      file,
      key,
      task: asObject(task),
    })),
  );
  const goesByInputs = edits.value(rootFile, ['futureFlags', 'affectedUsingTaskInputs']) === true;
  const inputsMatter = (name: string): boolean =>
    goesByInputs || tasks.some(({ key, task }) => taskName(key) === name && task.cache !== false);
  // A task's hash includes those of the tasks that it depends on.
  const shielded = closure(SHIELDED_TASKS.filter(inputsMatter), (name) =>
    tasks
      .filter(({ key }) => taskName(key) === name)
      .flatMap(({ task }) => asStrings(task.dependsOn).map(taskName)),
  );
  const inRoot = new Set(tasks.filter(({ file }) => file === rootFile).map(({ key }) => key));

  for (const { file, key, task } of tasks) {
    if (!shielded.has(taskName(key)) || taskName(key) === TASK) continue;
    // The root package holds every other package's files.
    const negations = key.startsWith('//#')
      ? [`!**/${DOCUMENT_GLOB}`]
      : documentGlobs(depth).map((glob) => `!${glob}`);
    const path = ['tasks', key, 'inputs'];
    if (asArray(task.inputs).length > 0) {
      const globs = asStrings(task.inputs).map((glob) => (glob === TURBO_DEFAULTS ? '**' : glob));
      if (matchesDocuments(globs, '.') || (depth > 0 && matchesDocuments(globs, 'src/any')))
        edits.include(file, path, negations);
    } else if (
      file === rootFile ||
      // With `"extends": false` it inherits nothing; with that alone it is turned off.
      ((!inRoot.has(key) || task.extends === false) && Object.keys(task).join() !== 'extends') ||
      task.inputs
    ) {
      edits.set(file, path, [TURBO_DEFAULTS, ...negations]);
    }
  }
}

/** `build`, for `^build` and `web#build`. */
function taskName(reference: string): string {
  return reference.replace(/^\^|^.*#/, '');
}
