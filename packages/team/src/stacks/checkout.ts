/** What the workspace's own git knows of a stack's files. Outside a repository it knows nothing. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isVersion } from '@ctxgraph/knowledge';
import {
  at,
  fields,
  gitWith,
  InputError,
  joinPath,
  LOCK_FILE,
  pathWithin,
  tryGit,
} from '@ctxgraph/workspace';
import { Repository } from '../repository';

export interface TrackedFile {
  id: string;
  isExecutable: boolean;
  isUnmerged: boolean;
  /** A sparse checkout leaves it out. */
  isLeftOut: boolean;
}

/** Why a file is missing that nobody can be shown to have deleted. */
export type Absence = 'ignored' | 'never-committed' | 'beyond-history';

/** How far back a lost version is looked for. */
const SEARCHED_COMMITS = 100;
const LOG = ['log', '--format=', '--no-renames', '--no-show-signature', '--root'];

/** By workspace path. */
export function trackedFiles(root: string, place: string): Map<string, TrackedFile> {
  const listed = tryGit(root, 'ls-files', '-z', '-t', '--stage', '--', `:(literal)${place}`);
  return new Map(
    fields(listed ?? '').map((entry) => {
      const tab = entry.indexOf('\t');
      const [facts, path] = [entry.slice(0, tab).split(' '), entry.slice(tab + 1)];
      const [tag, mode, , stage] = facts;
      return [
        path,
        {
          id: at(facts, 2),
          isExecutable: mode === '100755',
          isUnmerged: stage !== '0',
          isLeftOut: tag === 'S' && !existsSync(join(root, path)),
        },
      ];
    }),
  );
}

/** The paths within a folder that git ignores and does not track, and which no clone would get. */
export function ignoredAmong(root: string, folder: string, paths: string[]): string[] {
  if (paths.length === 0) return [];
  const input = [LOCK_FILE, ...paths.map((path) => joinPath(folder, path))].join('\0');
  try {
    const ignored = fields(gitWith(root, ['check-ignore', '-z', '--stdin'], { input }));
    // Where the lock is ignored too, no clone expects the files.
    return ignored.includes(LOCK_FILE) ? [] : ignored.map((path) => pathWithin(folder, path));
  } catch (error) {
    // Git fails if it ignores none of them, and outside a repository.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** @param missing paths within the folder that the lock lists. Those that were deleted are left out. */
export function absencesOf(root: string, folder: string, missing: string[]): Map<string, Absence> {
  if (missing.length === 0) return new Map();
  const namesFrom = (...args: string[]): Set<string> =>
    new Set(
      fields(tryGit(root, ...args, '--', folder) ?? '').map((path) => pathWithin(folder, path)),
    );
  const held = new Set([
    ...namesFrom('ls-files', '-z'),
    ...namesFrom('ls-tree', '-r', '-z', '--name-only', 'HEAD'),
  ]);
  const untracked = missing.filter((path) => !held.has(path));
  if (untracked.length === 0) return new Map();

  const ignored = new Set(ignoredAmong(root, folder, untracked));
  const once = namesFrom(...LOG, '--name-only', '--relative', '--full-history', '-z');
  const committedLock = tryGit(root, 'cat-file', 'blob', `HEAD:./${LOCK_FILE}`);
  const isShallow = new Repository(root, 'checkout').isShallow();
  return new Map(
    untracked.flatMap((path): [string, Absence][] => {
      if (ignored.has(path)) return [[path, 'ignored']];
      // A file that no committed lock lists was synced in this checkout, and so deleted in it.
      if (once.has(path) || !committedLock?.includes(JSON.stringify(path))) return [];
      // Whoever committed the lock may have ignore rules of their own.
      return [[path, isShallow ? 'beyond-history' : 'never-committed']];
    }),
  );
}

/** A version that the stack no longer has. The workspace may hold it under another kind of id, or with other line ends. */
export function versionInHistory(root: string, file: string, id: string): Buffer | undefined {
  const args = ['--raw', '--no-abbrev', `-${SEARCHED_COMMITS}`, '--', `:(literal)${file}`];
  const log = tryGit(root, ...LOG, ...args);
  if (log === undefined) return undefined;
  const ids = [...log.matchAll(/^:\d+ \d+ \w+ (\w+)/gm)].map((match) => at(match, 1));
  const contents = new Repository(root, 'checkout').blobs([id, ...ids]);
  return [...contents.values()].find((content) => isVersion(content, id));
}

/** Whether the executable bits on the disk mean anything. */
export function hasFileModes(root: string): boolean {
  return (
    process.platform !== 'win32' && tryGit(root, 'config', '--bool', 'core.fileMode') !== 'false'
  );
}
