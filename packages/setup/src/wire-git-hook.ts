/** Adds `ctx index --stage` to whatever runs before a commit. */

import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  asObject,
  git,
  InputError,
  leavesWorkspace,
  loadYaml,
  shellLine,
  toWorkspacePath,
  type Workspace,
} from '@ctxgraph/workspace';
import type { Edits } from './edits';

export const LEFTHOOK = ['lefthook.yml', 'lefthook.yaml', '.lefthook.yml', '.lefthook.yaml'];
const PRESENT = /\bctx index --stage\b/;

export async function wireGitHook(edits: Edits, { root, tooling }: Workspace): Promise<void> {
  const ask = (...args: string[]): string =>
    git(root, 'rev-parse', ...args)
      .toString()
      .trim();
  const top = ask('--show-toplevel');
  const folder = toWorkspacePath(top, root);
  const inTop = (name: string): string => toWorkspacePath(root, join(top, name));

  // Hooks run at the top of a worktree. One that has no install borrows the main worktree's.
  const bin = shellLine([join(folder, 'node_modules/.bin')]);
  const command =
    tooling.packageManager === 'yarn'
      ? `yarn ${folder === '.' ? '' : `--cwd ${shellLine([folder])} `}ctx index --stage`
      : `PATH=${bin}:"$(git rev-parse --git-common-dir)"/../${bin}:"$PATH" ctx index --stage${folder === '.' ? '' : ` --cwd ${shellLine([folder])}`}`;

  const lefthook = LEFTHOOK.map(inTop).find((path) => edits.exists(path));
  if (lefthook !== undefined) {
    await joinLefthook(edits, lefthook, command);
    return;
  }
  const husky = ['.husky', inTop('.husky')].find((path) => existsSync(join(root, path)));
  const hooks = husky ?? toWorkspacePath(root, resolve(root, ask('--git-path', 'hooks')));
  const real = existsSync(join(root, hooks)) ? realpathSync(join(root, hooks)) : join(root, hooks);
  if (
    [top, resolve(root, ask('--git-common-dir'))].every((own) =>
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
    PRESENT.test(text) ? text : `${start}${command} || exit 1\n${text.slice(opening.length)}`,
  );
}

async function joinLefthook(edits: Edits, path: string, run: string): Promise<void> {
  const { parseYaml, withValue } = await loadYaml();
  const { jobs } = asObject(asObject(parseYaml(path, edits.text(path)).value)['pre-commit']);
  edits.allowOutside(path);
  edits.change(path, (text) => {
    if (PRESENT.test(text)) return text;
    return Array.isArray(jobs)
      ? withValue(text, ['pre-commit', 'jobs', jobs.length], { name: 'ctx', run })
      : withValue(text, ['pre-commit', 'commands', 'ctx'], { run });
  });
}
