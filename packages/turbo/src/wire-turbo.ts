/** The edits that set a Turborepo up. `docs/runners.md` says why the tasks have this shape. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { documentedRoots } from '@ctxgraph/documents';
import { packageRoots } from '@ctxgraph/graph';
import {
  ignoreCaches,
  installedManifest,
  installedName,
  nextSteps,
  type Edits,
} from '@ctxgraph/setup';
import {
  asString,
  binary,
  shellLine,
  InputError,
  joinPath,
  pinsYarnBerry,
  readManifest,
  type Workspace,
} from '@ctxgraph/workspace';
import coerce from 'semver/functions/coerce.js';
import { CHECK_TASK, PACKAGE_COMMAND, ROOT_COMMAND, TASK } from './names';
import { shieldInputs, turboFileIn } from './shield-inputs';
import {
  commandTask,
  DRAWING_TASK,
  formsOf,
  NO_COMMAND_TASK,
  PACKAGE_TASK,
  ROOT_TASK,
  UNCACHED,
  WRITING_TASK,
} from './tasks';

/** The first release that can hash a file which another task has just written. */
const DEFERRED_INPUTS = '2.10.0';
const PLAIN_COMMAND = 'ctx index';

export function wireTurbo(edits: Edits, workspace: Workspace, futureFlags: boolean): void {
  const file = turboFileIn(edits, '.') ?? 'turbo.json';
  const version = coerce(
    asString(installedManifest(workspace.root, 'turbo')?.version) ??
      workspace.manifest?.dependencies.get('turbo'),
  );
  if (edits.value(file, ['pipeline']) !== undefined) {
    throw new InputError(
      `${file} has a "pipeline", as in Turborepo 1. Upgrade to Turborepo 2, or run "ctx index" by itself.`,
    );
  }
  const packages = packageRoots(workspace).filter((folder) => folder !== '.');
  const documented = documentedRoots(workspace, packages);
  const canDefer = version !== null && version.compare(DEFERRED_INPUTS) >= 0;

  edits.soThat('a changed document reruns no build or test', () => {
    shieldInputs(edits, file, documented, workspace.config.depth);
  });
  ignoreCaches(edits);
  edits.soThat(`Turborepo has the task "${CHECK_TASK}"`, () => {
    // Not cached: it also reads history and ignored files, which no input can declare.
    const checkScript = ['scripts', CHECK_TASK];
    edits.set('package.json', checkScript, edits.value('package.json', checkScript) ?? 'ctx check');
    setTask(edits, file, packages.length > 0 ? `//#${CHECK_TASK}` : CHECK_TASK, UNCACHED);
  });
  edits.soThat(`Turborepo has the task "${TASK}"`, () => {
    if (canDefer && packages.length > 0)
      wirePackages(edits, workspace, file, { packages, documented }, futureFlags);
    else {
      setRootScript(edits, PLAIN_COMMAND);
      setTask(edits, file, packages.length > 0 ? ROOT_TASK : TASK, UNCACHED);
      if (packages.length > 0) {
        // No package has this script. The entry makes --affected draw in the root's task.
        setTask(edits, file, TASK, DRAWING_TASK);
        edits.notes.push(
          `Caching each package needs Turborepo ${DEFERRED_INPUTS}, and this is ${version?.version ?? 'an unknown version'}. So one root task writes all documents; run "ctx init" again after upgrading.`,
        );
      }
    }
  });
  if (documented.length > 0) edits.notes.push(affectedNote(workspace));
  edits.notes.push(
    nextSteps(workspace, ['turbo', 'run', TASK]),
    `The task "${CHECK_TASK}" fails on stale documents too, and on dead paths and commands in instructions.`,
  );
}

function affectedNote(workspace: Workspace): string {
  const head = shellLine([...binary(workspace, 'ctx'), 'task', 'head']);
  return `With --affected, Turborepo selects a package and its dependents for a changed document, and all packages if the root depends on that one. To prevent that for committed documents, run this before turbo:\n  export TURBO_SCM_HEAD=$(${head})`;
}

function wirePackages(
  edits: Edits,
  workspace: Workspace,
  file: string,
  { packages, documented }: Record<'packages' | 'documented', string[]>,
  futureFlags: boolean,
): void {
  setRootScript(edits, ROOT_COMMAND);
  setTask(edits, file, ROOT_TASK, WRITING_TASK);

  const flag = ['futureFlags', 'experimentalTaskCommand'];
  const hasCommand = edits.value(file, ['tasks', TASK, 'command']) !== undefined;
  const scripted = packages.some((folder) =>
    edits.value(joinPath(folder, 'package.json'), ['scripts', TASK]),
  );
  if (futureFlags && scripted) {
    throw new InputError(
      `With --future-flags, Turborepo would still prefer the packages' "${TASK}" scripts. Remove them first.`,
    );
  }
  if (futureFlags || hasCommand) {
    edits.set(file, flag, true);
    const name =
      installedName(workspace.root, workspace.manifest?.dependencies.keys() ?? []) ?? 'ctx';
    setTask(edits, file, TASK, commandTask(name));
    for (const folder of packages) {
      const packageName = readManifest(workspace.files, folder)?.name;
      if (packageName !== undefined && !documented.includes(folder))
        setTask(edits, file, `${packageName}#${TASK}`, NO_COMMAND_TASK);
    }
    return;
  }
  setTask(edits, file, TASK, PACKAGE_TASK);

  // Yarn 2 and later hide the root's binaries from the packages.
  const isBerry = existsSync(join(workspace.root, '.yarnrc.yml')) || pinsYarnBerry(workspace);
  const command = isBerry ? `yarn run -T ${PACKAGE_COMMAND}` : PACKAGE_COMMAND;
  for (const manifest of documented.map((folder) => joinPath(folder, 'package.json'))) {
    const script = asString(edits.value(manifest, ['scripts', TASK])) ?? command;
    if (!script.includes(PACKAGE_COMMAND)) throw taken(manifest, script);
    const isUnedited = [PACKAGE_COMMAND, `yarn run -T ${PACKAGE_COMMAND}`].includes(script);
    edits.set(manifest, ['scripts', TASK], isUnedited ? command : script);
  }
  if (!scripted && documented.length > 0)
    edits.notes.push(
      `Turborepo runs a task only where a script has its name, so each package with documents got "${TASK}". "ctx init --future-flags" sets one experimental flag in ${file} instead.`,
    );
}

function setTask(edits: Edits, file: string, key: string, task: object): void {
  const keys = ['tasks', key];
  const present = edits.value(file, keys);
  const isUnedited =
    formsOf(key, present).some((form) => isDeepStrictEqual(form, present)) &&
    (isDeepStrictEqual(present, task) || !edits.hasComments(file, keys));
  if (present === undefined || isUnedited) edits.set(file, keys, task);
  else
    edits.notes.push(
      `You wrote or edited the task "${key}" in ${file}, so it was left as it is. To get that of ctx, remove it and run this again.`,
    );
}

function setRootScript(edits: Edits, command: string): void {
  const script = asString(edits.value('package.json', ['scripts', TASK])) ?? command;
  const isUnedited = script === ROOT_COMMAND || script === PLAIN_COMMAND;
  if (!isUnedited && !script.includes(command)) throw taken('package.json', script);
  edits.set('package.json', ['scripts', TASK], isUnedited ? command : script);
}

function taken(manifest: string, script: string): InputError {
  return new InputError(
    `${manifest} already has a script "${TASK}" (${script}). Rename or remove it, and try again.`,
  );
}
