/** Adds `ctx index --stage` to whatever runs before a commit. */

import { join, resolve } from 'node:path';
import {
  exists,
  git,
  InputError,
  leavesWorkspace,
  realPathOf,
  toWorkspacePath,
  tryGit,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { HOOK_REASON, hookCommand, isHookCommand, runsStage } from './hook-command';
import { joinLefthook, leaveLefthook, LEFTHOOK } from './lefthook';
import type { Undoing } from './undoing';

const ENDING = ' || exit 1';

interface Places {
  /** The workspace, from the top of the repository. */
  folder: string;
  lefthook: string | undefined;
  usesHusky: boolean;
  /** The shell hook. */
  script: string;
  /** Where the script really is, if that is outside the repository. */
  shared: string | undefined;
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
  const husky = ['.husky', inTop('.husky')].find((path) => exists(join(root, path)));
  const hooks =
    husky ?? toWorkspacePath(root, resolve(root, revParse(root, '--git-path', 'hooks')));
  const script = `${hooks}/pre-commit`;
  const real = realPathOf(resolve(root, script));
  const isShared = [top, resolve(root, revParse(root, '--git-common-dir'))].every((own) =>
    leavesWorkspace(toWorkspacePath(realPathOf(own), real)),
  );
  const lefthook = LEFTHOOK.map(inTop).find((path) => edits.exists(path));
  if (!isShared) edits.allowOutside(script, 0o755);
  if (
    lefthook !== undefined &&
    !leavesWorkspace(toWorkspacePath(top, join(root, edits.real(lefthook))))
  )
    edits.allowOutside(lefthook);
  return {
    folder: toWorkspacePath(top, root),
    lefthook,
    usesHusky: husky !== undefined,
    script,
    shared: isShared ? real : undefined,
  };
}

export async function wireGitHook(edits: Edits, { tooling }: Workspace): Promise<void> {
  const { folder, lefthook, usesHusky, script, shared } = placesIn(edits);
  const command = hookCommand(folder, tooling.packageManager === 'yarn');
  if (lefthook !== undefined) {
    await joinLefthook(edits, lefthook, folder, command);
    return;
  }
  if (shared !== undefined) {
    throw new InputError(
      `The pre-commit hook is ${shared}, which other repositories share. Add this to it yourself:\n${command}`,
    );
  }

  const text = edits.text(script);
  const [opening = ''] = /^(#!.*\r?\n?)?(\. .*husky\.sh.*\r?\n)?/.exec(text) ?? [];
  if (opening.startsWith('#!') && !/^#!.*\b(ba|da|z|k)?sh\b/.test(opening)) {
    throw new InputError(`${script} is no shell script. Make it run:\n${command}`);
  }
  const line = `${command}${ENDING}\n`;
  const lines = linesWithEnds(text);
  // First, because an existing hook may well end in `exec` or `exit`.
  const start = text !== '' || usesHusky ? opening.replace(/(?<=[^\n])$/, '\n') : '#!/bin/sh\n';
  edits.soThat(HOOK_REASON, () => {
    edits.change(script, () =>
      lines.some((each) => runsStage(commandIn(each), folder))
        ? lines
            .map((each) => (isOurLine(each, folder) && commandIn(each) !== command ? line : each))
            .join('')
        : start + line + text.slice(opening.length),
    );
  });
}

/** Brings a hook that runs `ctx` up to date, and adds none. */
export async function renewGitHook(edits: Edits, workspace: Workspace): Promise<void> {
  if (tryGit(workspace.root, 'rev-parse', '--git-dir') === undefined) return;
  const { lefthook, script, shared } = placesIn(edits);
  const path = lefthook ?? script;
  // A hook that other repositories share was edited by hand, if at all.
  if (leavesWorkspace(path) || (lefthook === undefined && shared !== undefined)) return;
  if (edits.text(path).includes('ctx index --stage')) await wireGitHook(edits, workspace);
}

export async function unwireGitHook(undoing: Undoing, { root }: Workspace): Promise<void> {
  if (tryGit(root, 'rev-parse', '--git-dir') === undefined) return;
  const { edits } = undoing;
  const { folder, lefthook, script, shared } = placesIn(edits);
  if (shared === undefined && edits.originalIfReadable(script) !== undefined) {
    const kept = linesWithEnds(edits.text(script)).filter((line) => !isOurLine(line, folder));
    undoing.editText(script, () => kept.join(''));
    if (kept.some((line) => runsStage(commandIn(line), folder))) undoing.leave('edited', script);
  }
  if (lefthook !== undefined) await leaveLefthook(undoing, lefthook, folder);
}

function linesWithEnds(text: string): string[] {
  return text.split(/(?<=\n)/);
}

function commandIn(line: string): string {
  const text = line.trimEnd();
  return text.endsWith(ENDING) ? text.slice(0, -ENDING.length) : text;
}

function isOurLine(line: string, folder: string): boolean {
  return line.trimEnd().endsWith(ENDING) && isHookCommand(commandIn(line), folder);
}
