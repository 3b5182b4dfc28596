/** The repositories of a task's workspace. */

import { mkdirSync, readdirSync, renameSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe } from '@ctxgraph/documents';
import {
  asString,
  Files,
  foldersUp,
  git,
  InputError,
  isInside,
  leavesWorkspace,
  linkAt,
  nameOf,
  noteChange,
  readManifest,
  realPathOf,
  statAt,
  toWorkspacePath,
  whileLocked,
  type KnownRepo,
  type RepoSource,
  type Workspace,
} from '@ctxgraph/workspace';
import { bareCopiesFolder } from './bare-copy';
import { inScratch, removeScratch } from './scratch';
import { addressOf } from './upstream';

/** @returns whether it was cloned. What is there already is left alone, but for an empty folder. */
export function cloneIfMissing(
  { root, files }: Workspace,
  { git: given, ref, path }: RepoSource,
): boolean {
  if (linkAt(join(root, path)) !== undefined) return false;
  if (files.absent.sparse.some((file) => file === path || isInside(path, file))) return false;
  const place = realPathOf(join(root, path));
  const stats = statAt(place);
  if (stats && (!stats.isDirectory() || readdirSync(place).length > 0)) return false;
  if (leavesWorkspace(toWorkspacePath(root, place)))
    throw new InputError('Its path leads out of the workspace through a link.');
  const obstacle = [...foldersUp(path)].find(
    (folder) => statAt(join(root, folder))?.isDirectory() === false,
  );
  if (obstacle !== undefined)
    throw new InputError(`Your ${obstacle} is in its way. Move it, or give another "path".`);

  inScratch(clonesFolder(root), (scratch) => {
    const clone = join(scratch, 'clone');
    git(root, 'clone', '--quiet', '--', addressOf(root, given), clone);
    if (ref !== undefined) git(clone, 'checkout', '--quiet', ref, '--');
    mkdirSync(dirname(place), { recursive: true });
    // Windows renames nothing over a folder, even an empty one.
    if (stats) rmdirSync(place);
    whileLocked(() => {
      renameSync(clone, place);
    });
  });
  noteChange(place);
  return true;
}

export function removeUnfinishedClones(root: string): void {
  removeScratch(clonesFolder(root));
}

/** A cache outside the workspace may be on another disk, from where no rename leads. */
function clonesFolder(root: string): string {
  const cache = bareCopiesFolder(root);
  return leavesWorkspace(toWorkspacePath(root, cache)) ? root : cache;
}

export function describeRepo(root: string, { path }: RepoSource): KnownRepo {
  const place = realPathOf(join(root, path));
  const files = new Files(place, statAt(place)?.isDirectory() ? readdirSync(place) : []);
  const { name, description } = readManifest(files, '.')?.json ?? {};
  return {
    description: describe({ files }, '.', asString(description), asString(name) ?? nameOf(path)),
    start: ['AGENTS.md', 'CLAUDE.md', 'README.md'].find((file) => files.has(file)),
  };
}
