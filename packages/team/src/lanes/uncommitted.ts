/** The work in a checkout that no commit holds, including what `git status` does not show. */

import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fields, folderOf, foldersUp, hasCode, temporaryFolder } from '@ctxgraph/workspace';
import {
  commitIn,
  gitIn,
  indexEntries,
  SUBMODULE_MODE,
  type Checkout,
  type IndexEntry,
} from './checkout';

const OPERATIONS = {
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  MERGE_HEAD: 'merge',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
  sequencer: 'cherry-pick or revert',
  BISECT_LOG: 'bisect',
};

export function operationUnderWay(checkout: Checkout): string | undefined {
  return Object.entries(OPERATIONS).find(
    ([name]) =>
      existsSync(join(checkout.gitFolder, name)) ||
      // A reftable repository has no files for these.
      (name.endsWith('_HEAD') && commitIn(checkout, name) !== undefined),
  )?.[1];
}

/** @param mayLackFiles for a worktree that a killed run left half made or half removed. */
export function uncommittedIn(checkout: Checkout, mayLackFiles: boolean): string[] {
  const { top, gitFolder, index = join(gitFolder, 'index') } = checkout;
  if (top === undefined)
    return existsSync(index)
      ? fields(
          gitIn(checkout, ['diff', '--cached', '--name-only', '-z', '--ignore-submodules=none']),
        )
      : [];

  const shown = fields(
    gitIn(checkout, [
      'status',
      '--porcelain',
      '-z',
      '--untracked-files=all',
      '--ignore-submodules=dirty',
      '--no-renames',
    ]),
  )
    .filter((line) => !(mayLackFiles && line.startsWith(' D')))
    .map((line) => line.slice(3));
  const entries = indexEntries(checkout);
  const flagged = entries.filter(
    ({ tag, mode, path }) => tag !== 'H' && mode !== SUBMODULE_MODE && isThere(join(top, path)),
  );
  return [...new Set([...shown, ...editedAmong(checkout, flagged), ...unseenIn(top, entries)])];
}

/** Compares the files with a new index, whose entries have no skip-worktree or assume-unchanged bit. */
function editedAmong(checkout: Checkout, entries: IndexEntry[]): string[] {
  if (entries.length === 0) return [];
  return withScratchIndex(checkout, (scratch) => {
    const input = entries.map(({ mode, id, path }) => `${mode} ${id}\t${path}\0`).join('');
    gitIn(scratch, ['update-index', '-z', '--index-info'], { input });
    gitIn(scratch, ['update-index', '-q', '--refresh']);
    return fields(gitIn(scratch, ['diff-files', '--name-only', '-z']));
  });
}

/** Git looks neither for a repository in a tracked folder, nor into a submodule that is not checked out. */
function unseenIn(top: string, entries: IndexEntry[]): string[] {
  const parents = new Set(entries.map(({ path }) => folderOf(path)));
  const repositories = [...new Set([...parents].flatMap((folder) => [...foldersUp(folder)]))]
    .filter((folder) => folder !== '.')
    .map((folder) => `${folder}/.git`)
    .filter((path) => isThere(join(top, path)));
  const inSubmodules = entries
    .filter(({ mode, path }) => mode === SUBMODULE_MODE && !isThere(join(top, path, '.git')))
    .flatMap(({ path }) =>
      isThere(join(top, path)) && lstatSync(join(top, path)).isDirectory()
        ? readdirSync(join(top, path)).map((name) => `${path}/${name}`)
        : [],
    );
  return [...repositories, ...inSubmodules];
}

export function withScratchIndex<T>(checkout: Checkout, use: (scratch: Checkout) => T): T {
  const folder = temporaryFolder('index');
  try {
    return use({ ...checkout, index: join(folder, 'index') });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Unlike `existsSync`, this counts a link that leads nowhere. */
export function isThere(absolute: string): boolean {
  try {
    return lstatSync(absolute, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    if (hasCode(error, 'ENOTDIR')) return false;
    throw error;
  }
}
