/** The shell command of the git hook. It is committed, so its paths have `/` on every system. */

import { joinPath, shellLine } from '@ctxgraph/workspace';

export const HOOK_REASON = 'each commit brings its documents up to date';

const ABSENT = 'echo "ctx is not installed, so the documents were not updated." >&2';

/**
 * Hooks run at the top of a worktree. One that has no install borrows the main worktree's.
 * @param folder the workspace, from the top of the repository.
 */
export function hookCommand(folder: string, usesYarn: boolean): string {
  return guarded(usesYarn ? withYarn(folder) : withPath(folder, binOf(folder)));
}

/** Whether a command is exactly one that some release wrote for the workspace in a folder. */
export function isHookCommand(command: string, folder: string): boolean {
  // On Windows, earlier releases wrote the path with backslashes. The first had no probe.
  const bins = [binOf(folder), binOf(folder).replaceAll('/', '\\')];
  return [withYarn(folder), ...bins.map((bin) => withPath(folder, bin))].some(
    (call) => command === guarded(call) || command === call.run,
  );
}

/** Whether a command updates the documents of the workspace in a folder, whoever wrote it. */
export function runsStage(command: string, folder: string): boolean {
  if (!/\bctx index --stage\b/.test(command) || command.trimStart().startsWith('#')) return false;
  const named = /--cwd ((?:'[^']*'|\\'|[\w@%+=:,./-])+)/.exec(command)?.[1] ?? '.';
  const other = named.replace(/'([^']*)'|\\(')/g, '$1$2');
  return other === folder || !isHookCommand(command, other);
}

interface Call {
  probe: string;
  run: string;
}

function guarded({ probe, run }: Call): string {
  return `if ${probe} >/dev/null 2>&1; then ${run}; else ${ABSENT}; fi`;
}

function withYarn(folder: string): Call {
  const yarn = `yarn${cwdOf(folder)}`;
  return { probe: `${yarn} ctx --version`, run: `${yarn} ctx index --stage` };
}

function withPath(folder: string, binaries: string): Call {
  const bin = shellLine([binaries]);
  const path = `PATH=${bin}:"$(git rev-parse --git-common-dir)"/../${bin}:"$PATH"`;
  return { probe: `(${path}; command -v ctx)`, run: `${path} ctx index --stage${cwdOf(folder)}` };
}

function binOf(folder: string): string {
  return joinPath(folder, 'node_modules/.bin');
}

function cwdOf(folder: string): string {
  return folder === '.' ? '' : ` --cwd ${shellLine([folder])}`;
}
