/** A lane's worktree or one of its submodules, which git can be asked about even if its files are gone. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Lane } from '@ctxgraph/ask';
import {
  at,
  commonFolder,
  fields,
  gitWith,
  InputError,
  realPathOf,
  tryGit,
  type GitOptions,
} from '@ctxgraph/workspace';

export interface Checkout {
  /** Git's own folder for it, with its HEAD and index. */
  gitFolder: string;
  /** The folder of its files, if they are there. */
  top: string | undefined;
  /** An index to use instead of its own. */
  index?: string;
}

export interface IndexEntry {
  /** `S` for skip-worktree, and a lower-case letter for assume-unchanged. */
  tag: string;
  mode: string;
  id: string;
  path: string;
}

export const SUBMODULE_MODE = '160000';

/** With these, git looks at each file instead of trusting a note that it is unchanged. */
const NO_SHORTCUTS = ['fsmonitor', 'untrackedCache', 'ignoreStat', 'splitIndex'].flatMap((key) => [
  '-c',
  `core.${key}=false`,
]);

export function gitIn(
  { gitFolder, top = gitFolder, index }: Checkout,
  args: string[],
  { input }: Pick<GitOptions, 'input'> = {},
): string {
  const env = {
    GIT_DIR: gitFolder,
    GIT_WORK_TREE: top,
    GIT_INDEX_FILE: index,
    GIT_OPTIONAL_LOCKS: '0',
  };
  return gitWith(top, [...NO_SHORTCUTS, ...args], { env, input: input ?? '' }).toString();
}

/** The commit that a name such as `HEAD` stands for there. */
export function commitIn(checkout: Checkout, name: string): string | undefined {
  try {
    return gitIn(checkout, ['rev-parse', '--verify', `${name}^{commit}`]).trim();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function indexEntries(checkout: Checkout): IndexEntry[] {
  return fields(gitIn(checkout, ['ls-files', '-z', '--stage', '-v'])).map((line) => {
    const tab = line.indexOf('\t');
    const words = line.slice(0, tab).split(' ');
    return { tag: at(words, 0), mode: at(words, 1), id: at(words, 2), path: line.slice(tab + 1) };
  });
}

/** `undefined` unless the folder is the top of a repository or worktree. */
export function checkoutAt(top: string): Checkout | undefined {
  const gitFolder = existsSync(join(top, '.git'))
    ? tryGit(top, 'rev-parse', '--resolve-git-dir', '.git')
    : undefined;
  return gitFolder === undefined
    ? undefined
    : { gitFolder: realPathOf(resolve(top, gitFolder)), top };
}

/** `<repository>.lanes/<name>`, in which the workspace may be a subfolder. */
export function worktreeFolder({ name, path }: Lane): string {
  for (let folder = path; folder !== dirname(folder); folder = dirname(folder))
    if (basename(folder) === name && dirname(folder).endsWith('.lanes')) return folder;
  return path;
}

/** The worktree that git has registered for a folder, which may have been moved or deleted since. */
export function registeredAt(root: string, folder: string): Checkout | undefined {
  const entries = join(String(commonFolder(root)), 'worktrees');
  const entry = (existsSync(entries) ? readdirSync(entries) : [])
    .map((name) => join(entries, name))
    .find((each) => {
      const file = join(each, 'gitdir');
      return (
        existsSync(file) &&
        realPathOf(dirname(resolve(each, readFileSync(file, 'utf8').trim()))) === realPathOf(folder)
      );
    });
  if (entry === undefined) return undefined;
  const gitFolder = realPathOf(entry);
  return { gitFolder, top: checkoutAt(folder)?.gitFolder === gitFolder ? folder : undefined };
}

export function tipOf(root: string, branch: string): string | undefined {
  return tryGit(root, 'rev-parse', '--verify', `refs/heads/${branch}`);
}

export function linesOf(output: Buffer | string): string[] {
  return output.toString().split('\n').filter(Boolean);
}
