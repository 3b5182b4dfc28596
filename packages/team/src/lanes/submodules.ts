/** The submodules of a lane, which git neither checks out in a new worktree nor looks into before removing one. */

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fields, git, gitWith, InputError, tryGit } from '@ctxgraph/workspace';
import {
  checkoutAt,
  commitIn,
  gitIn,
  indexEntries,
  linesOf,
  SUBMODULE_MODE,
  type Checkout,
  type IndexEntry,
} from './checkout';

export function submodulesOf(checkout: Checkout): IndexEntry[] {
  return indexEntries(checkout).filter(({ mode }) => mode === SUBMODULE_MODE);
}

/** Gives a new worktree the submodules that are checked out in `source`, cloned from there. */
export function copySubmodules(source: string, top: string): void {
  const checkout = checkoutAt(top);
  for (const { path, id, tag } of checkout ? submodulesOf(checkout) : []) {
    const [from, to] = [join(source, path), join(top, path)];
    // A sparse checkout may leave it out, and a post-checkout hook may have fetched it.
    if (tag === 'S' || !checkoutAt(from) || existsSync(join(to, '.git'))) continue;
    clone(from, to);
    if (tryGit(to, 'cat-file', '-e', id) === undefined) fetchCommit(to, path, id);
    gitWith(to, ['checkout', '--quiet', '--detach', id], { env: { GIT_INDEX_FILE: undefined } });
    copySubmodules(from, to);
  }
}

/** The clone gets the remotes of its source, so that a push goes where the user expects. */
function clone(from: string, to: string): void {
  const local = ['-c', 'protocol.file.allow=always'];
  git(from, ...local, 'clone', '--quiet', '--no-checkout', '--origin=origin', '--', from, to);
  git(to, 'remote', 'remove', 'origin');
  git(
    to,
    ...local,
    'fetch',
    '--quiet',
    '--no-recurse-submodules',
    from,
    '+refs/remotes/*:refs/remotes/*',
  );
  for (const setting of fields(git(from, 'config', '--local', '--list', '-z'))) {
    const [, key, value] = /^(remote\.[^\n]+)\n(.*)$/s.exec(setting) ?? [];
    if (key !== undefined && value !== undefined) git(to, 'config', '--add', key, value);
  }
}

function fetchCommit(folder: string, path: string, id: string): void {
  if (tryGit(folder, 'fetch', '--quiet', '--no-recurse-submodules', 'origin', id) === undefined)
    throw new InputError(
      `The submodule ${path} lacks the commit ${id.slice(0, 12)}, which could not be fetched. Run "git submodule update" here first.`,
    );
}

/** The repositories that git keeps under `modules/` for a checkout's submodules, as paths from its git folder. */
export function storedModules(gitFolder: string, folder = 'modules'): string[] {
  if (!existsSync(join(gitFolder, folder))) return [];
  return readdirSync(join(gitFolder, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => `${folder}/${name}`)
    .flatMap((path) =>
      existsSync(join(gitFolder, path, 'HEAD')) && existsSync(join(gitFolder, path, 'objects'))
        ? [path, ...storedModules(gitFolder, `${path}/modules`)]
        : storedModules(gitFolder, path),
    );
}

/**
 * The newest commits that neither a remote nor another clone has.
 * @param starts `--all` for those of refs, HEAD and the stash, or `--reflog`.
 */
export function unpushedIn(
  module: Checkout,
  other: Checkout | undefined,
  starts: string,
): string[] {
  return newestOf(gitIn(module, ['rev-list', '--parents', starts, '--not', '--remotes'])).filter(
    (commit) =>
      !other ||
      commitIn(other, commit) === undefined ||
      gitIn(other, ['rev-list', '-1', commit, '--not', '--all', '--reflog']) !== '',
  );
}

/** The commits in the output of `git rev-list --parents` that are no parent of another. */
export function newestOf(listing: string): string[] {
  const rows = linesOf(listing).map((line) => line.split(' '));
  const parents = new Set(rows.flatMap((row) => row.slice(1)));
  return rows.flatMap((row) => row.slice(0, 1)).filter((commit) => !parents.has(commit));
}
