/** Adds `ctx index --stage` to whatever runs before a commit. */

import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  asArray,
  asObject,
  git,
  InputError,
  isObject,
  leavesWorkspace,
  loadYaml,
  shellLine,
  toWorkspacePath,
  tryGit,
  type JsonObject,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Edits } from './edits';
import type { JsonPath } from './json-edit';
import type { Undoing } from './undoing';

export const LEFTHOOK = ['lefthook.yml', 'lefthook.yaml', '.lefthook.yml', '.lefthook.yaml'];
const PRESENT = /\bctx index --stage\b/;

const ABSENT = 'echo "ctx is not installed, so the documents were not updated." >&2';
/** Our whole line in a shell hook, in either of its forms. */
const LINE = /^(if .*|PATH=.*|yarn .*)ctx index --stage.* \|\| exit 1\r?\n/m;

interface Places {
  top: string;
  lefthook: string | undefined;
  husky: string | undefined;
  /** The folder of the shell hook. */
  hooks: string;
}

function revParse(root: string, ...args: string[]): string {
  return git(root, 'rev-parse', ...args)
    .toString()
    .trim();
}

function placesIn(edits: Edits): Places {
  const { root } = edits;
  const top = revParse(root, '--show-toplevel');
  const inTop = (name: string): string => toWorkspacePath(root, join(top, name));
  const husky = ['.husky', inTop('.husky')].find((path) => existsSync(join(root, path)));
  return {
    top,
    lefthook: LEFTHOOK.map(inTop).find((path) => edits.exists(path)),
    husky,
    hooks: husky ?? toWorkspacePath(root, resolve(root, revParse(root, '--git-path', 'hooks'))),
  };
}

/** Hooks run at the top of a worktree. One that has no install borrows the main worktree's. */
function commandFor(folder: string, { tooling }: Workspace): string {
  const cwd = folder === '.' ? '' : ` --cwd ${shellLine([folder])}`;
  const bin = shellLine([join(folder, 'node_modules/.bin')]);
  const path = `PATH=${bin}:"$(git rev-parse --git-common-dir)"/../${bin}:"$PATH"`;
  const [probe, run] =
    tooling.packageManager === 'yarn'
      ? [`yarn${cwd} ctx --version`, `yarn${cwd} ctx index --stage`]
      : [`(${path}; command -v ctx)`, `${path} ctx index --stage${cwd}`];
  return `if ${probe} >/dev/null 2>&1; then ${run}; else ${ABSENT}; fi`;
}

export async function wireGitHook(edits: Edits, workspace: Workspace): Promise<void> {
  const { root } = workspace;
  const { top, lefthook, husky, hooks } = placesIn(edits);
  const command = commandFor(toWorkspacePath(top, root), workspace);
  if (lefthook !== undefined) {
    await joinLefthook(edits, lefthook, command);
    return;
  }

  const real = existsSync(join(root, hooks)) ? realpathSync(join(root, hooks)) : join(root, hooks);
  if (
    [top, resolve(root, revParse(root, '--git-common-dir'))].every((own) =>
      leavesWorkspace(toWorkspacePath(own, real)),
    )
  ) {
    throw new InputError(
      `core.hooksPath is ${real}, which other repositories share. Add this to its pre-commit hook yourself:\n${command}`,
    );
  }

  const path = `${hooks}/pre-commit`;
  const [opening = ''] = /^(#!.*\n?)?(\. .*husky\.sh.*\n)?/.exec(edits.text(path)) ?? [];
  if (opening.startsWith('#!') && !/^#!.*\b(ba|da|z|k)?sh\b/.test(opening)) {
    throw new InputError(`${path} is no shell script. Make it run:\n${command}`);
  }
  // First, because an existing hook may well end in `exec` or `exit`.
  const start = edits.exists(path) || husky ? opening.replace(/(?<=[^\n])$/, '\n') : '#!/bin/sh\n';
  edits.allowOutside(path, 0o755);
  edits.change(path, (text) =>
    PRESENT.test(text)
      ? text.replace(LINE, () => `${command} || exit 1\n`)
      : `${start}${command} || exit 1\n${text.slice(opening.length)}`,
  );
}

/** Brings a hook that runs `ctx` up to date, and adds none. */
export async function renewGitHook(edits: Edits, workspace: Workspace): Promise<void> {
  if (tryGit(workspace.root, 'rev-parse', '--git-dir') === undefined) return;
  const { lefthook, hooks } = placesIn(edits);
  const path = lefthook ?? `${hooks}/pre-commit`;
  // A folder that other repositories share was edited by hand, if at all.
  if (!leavesWorkspace(path) && PRESENT.test(edits.text(path))) await wireGitHook(edits, workspace);
}

async function joinLefthook(edits: Edits, path: string, run: string): Promise<void> {
  const { parseYaml, withValue } = await loadYaml();
  const hook = asObject(asObject(parseYaml(path, edits.text(path)).value)['pre-commit']);
  const [keys, step] = ownStep(hook);
  edits.allowOutside(path);
  edits.change(path, (text) => {
    if (step)
      return step.run === run || !LINE.test(`${String(step.run)} || exit 1\n`)
        ? text
        : withValue(text, [...keys, 'run'], run);
    if (PRESENT.test(text)) return text;
    return withValue(text, keys, Array.isArray(hook.jobs) ? { name: 'ctx', run } : { run });
  });
}

/** Where our step of Lefthook stands or would stand, and the step if it does. */
function ownStep({ jobs, commands }: JsonObject): [JsonPath, JsonObject | undefined] {
  const index = asArray(jobs).findIndex((job) => asObject(job).name === 'ctx');
  const [keys, step] = Array.isArray(jobs)
    ? [['jobs', index < 0 ? jobs.length : index], asArray(jobs)[index]]
    : [['commands', 'ctx'], asObject(commands).ctx];
  return [['pre-commit', ...keys], isObject(step) ? step : undefined];
}

export async function unwireGitHook(undoing: Undoing, { root }: Workspace): Promise<void> {
  if (tryGit(root, 'rev-parse', '--git-dir') === undefined) return;
  const { edits } = undoing;
  const { lefthook, hooks } = placesIn(edits);
  edits.allowOutside(`${hooks}/pre-commit`);
  undoing.editText(`${hooks}/pre-commit`, (text) => text.replace(LINE, ''));
  if (lefthook === undefined) return;
  const { parseYaml, withoutValue } = await loadYaml();
  const { value } = parseYaml(lefthook, edits.text(lefthook));
  const [keys, step] = ownStep(asObject(asObject(value)['pre-commit']));
  edits.allowOutside(lefthook);
  if (step) edits.change(lefthook, (text) => withoutValue(text, keys));
}
