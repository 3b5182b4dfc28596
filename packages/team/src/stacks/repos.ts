/** The repositories of a task's workspace. */

import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe } from '@ctxgraph/documents';
import {
  asString,
  Files,
  foldersUp,
  git,
  InputError,
  leavesWorkspace,
  makeCacheFolder,
  nameOf,
  readManifest,
  toWorkspacePath,
  type KnownRepo,
  type RepoSource,
} from '@ctxgraph/workspace';
import { addressOf } from './upstream';

/** @returns whether it was cloned. What is there already is left alone. */
export function cloneIfMissing(root: string, { git: given, ref, path }: RepoSource): boolean {
  const place = join(root, path);
  if (existsSync(place) && (!statSync(place).isDirectory() || readdirSync(place).length > 0))
    return false;
  const nearest = [...foldersUp(path)].map((folder) => join(root, folder)).find(existsSync) ?? root;
  if (leavesWorkspace(toWorkspacePath(root, realpathSync(nearest))))
    throw new InputError('Its path leads out of the workspace through a link.');

  // A killed clone must not pass for a finished one.
  const scratch = mkdtempSync(join(makeCacheFolder(root), 'clone-'));
  try {
    git(root, 'clone', '--quiet', '--', addressOf(root, given), scratch);
    if (ref !== undefined) git(scratch, 'checkout', '--quiet', ref, '--');
    mkdirSync(dirname(place), { recursive: true });
    chmodSync(scratch, statSync(root).mode);
    renameSync(scratch, place);
    return true;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function describeRepo(root: string, { path }: RepoSource): KnownRepo {
  const place = realpathSync(join(root, path));
  const files = new Files(place, statSync(place).isDirectory() ? readdirSync(place) : []);
  const { name, description } = readManifest(files, '.')?.json ?? {};
  return {
    description: describe({ files }, '.', asString(description), asString(name) ?? nameOf(path)),
    start: ['AGENTS.md', 'CLAUDE.md', 'README.md'].find((file) => files.has(file)),
  };
}
