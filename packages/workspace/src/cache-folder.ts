/** `.ctx/`, the folder of caches. One that came with a commit is someone else's, and is not used. */

import { existsSync, lstatSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { got, memo } from './collections';
import { InputError } from './errors';
import { fields, tryGit } from './git';
import { toWorkspacePath } from './paths';
import { removeStrays, temporaryFolder } from './temporary';
import { contentAt } from './text';
import { isTrusted } from './trust';
import { writeDisposable } from './write-atomically';

export const CACHE_FOLDER = '.ctx';
/** A line of `.gitignore` that takes it. */
export const IGNORES_CACHES = /^(\*\*\/)?\.ctx\/?\s*$/m;

/** In any case, since `.CTX` is the same folder on macOS and Windows. */
const IN_CACHE_FOLDER = /(^|\/)\.ctx(\/|$)/i;
/** The folder itself as a link or a submodule, or what Nx's and Turborepo's tasks write there. */
const TASK_OUTPUT = /^\.ctx$|^\.ctx\/(facts(\.json)?|blocks|constant)(\/|$)/i;
const OUR_ENTRY =
  /\.(cache|ctx-tmp)$|^(facts(\.json)?|blocks|constant|stacks|map\.html|tests\.record|clone-.*)$/;

/** For each workspace, what git tracks in its cache folders. Turborepo's packages have one each. */
const tracked = new Map<string, string[]>();
const standIns = new Map<string, string>();

/** Spares a question to git, for a caller that has listed all that it tracks. */
export function noteTracked(root: string, paths: string[]): void {
  tracked.set(
    root,
    paths.filter((path) => IN_CACHE_FOLDER.test(path)),
  );
}

export function forgetTracked(): void {
  tracked.clear();
}

/** @returns paths that start with the name of the cache folder. */
function trackedIn(home: string): string[] {
  const [root] = [...tracked.keys()]
    .filter((folder) => join(home, '/').startsWith(join(folder, '/')))
    .sort((a, b) => b.length - a.length);
  if (root === undefined) {
    if (!existsSync(join(home, CACHE_FOLDER))) return [];
    const pathspec = `:(icase,glob)**/${CACHE_FOLDER}`;
    noteTracked(
      home,
      fields(tryGit(home, 'ls-files', '-z', '--', pathspec, `${pathspec}/**`) ?? ''),
    );
    return trackedIn(home);
  }
  return got(tracked, root)
    .map((path) => toWorkspacePath(home, join(root, path)))
    .filter((path) => /^\.ctx(\/|$)/i.test(path));
}

export function isCacheUsable(root: string): boolean {
  return isTrusted() && trackedIn(root).length === 0;
}

/** Says why runs are slow, if git tracks the folder. */
export function trackedCacheWarnings(root: string): string[] {
  return isTrusted() && trackedIn(root).length > 0
    ? [
        `Git tracks files in ${CACHE_FOLDER}/, so no cache is used. Move them, or remove them with "git rm -r ${CACHE_FOLDER}".`,
      ]
    : [];
}

/** A folder to keep things in: `.ctx/`, or where that is not ours, one that goes when we exit. */
export function cacheFolder(root: string): string {
  if (isCacheUsable(root) && !isLink(join(root, CACHE_FOLDER))) return makeCacheFolder(root);
  return memo(standIns, root, () => {
    const folder = temporaryFolder('cache');
    process.once('exit', () => {
      rmSync(folder, { recursive: true, force: true });
    });
    return folder;
  });
}

/**
 * `.ctx/` itself, where the runners' tasks have their outputs. It ignores itself, so the user's
 * `.gitignore` need not change.
 */
export function makeCacheFolder(root: string): string {
  const folder = join(root, CACHE_FOLDER);
  const inTheWay = trackedIn(root).find((path) => TASK_OUTPUT.test(path));
  if (inTheWay !== undefined)
    throw new InputError(
      `Git tracks ${join(root, inTheWay)}, where ctx keeps its caches. Remove it with "git rm -r".`,
    );
  mkdirSync(folder, { recursive: true });
  if (isLink(folder)) throw new InputError(`${CACHE_FOLDER} is a symbolic link`);
  const gitignore = join(folder, '.gitignore');
  // Anchored, or Nx 21 would pass over the facts in a subfolder when it hashes them.
  if (!existsSync(gitignore) && trackedIn(root).length === 0 && !isIgnoredForNx(root))
    writeDisposable(gitignore, '/*\n');
  return folder;
}

function isLink(absolute: string): boolean {
  return lstatSync(absolute, { throwIfNoEntry: false })?.isSymbolicLink() === true;
}

/** A new ignore file stops Nx's daemon, and is not needed where `ctx init` has run. */
function isIgnoredForNx(root: string): boolean {
  const list = existsSync(join(root, 'nx.json')) && contentAt(join(root, '.gitignore'), 'EISDIR');
  return IGNORES_CACHES.test(list ? list.toString() : '');
}

/** The names in the folder, but for those that git tracks. */
function untrackedNames(root: string): string[] {
  const folder = join(root, CACHE_FOLDER);
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const theirs = new Set(trackedIn(root).map((path) => path.split('/')[1]));
  return theirs.has(undefined) ? [] : readdirSync(folder).filter((name) => !theirs.has(name));
}

/** Removes what killed runs left half written. */
export function removeLeftovers({ root, temporary }: { root: string; temporary: string[] }): void {
  removeStrays(root, temporary);
  removeStrays(join(root, CACHE_FOLDER), untrackedNames(root));
}

/** Removes what we put in the folder, and the folder unless someone else keeps files there. */
export function removeCaches(root: string): void {
  const folder = join(root, CACHE_FOLDER);
  const names = untrackedNames(root);
  const ours = names.filter((name) => OUR_ENTRY.test(name));
  for (const name of ours) rmSync(join(folder, name), { recursive: true, force: true });
  const isAllOurs = names.every((name) => ours.includes(name) || name === '.gitignore');
  if (
    isAllOurs &&
    trackedIn(root).length === 0 &&
    lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()
  )
    rmSync(folder, { recursive: true, force: true });
}
