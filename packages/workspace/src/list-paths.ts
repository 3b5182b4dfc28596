/** The paths of a workspace: what git tracks, plus what it does not ignore. */

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { noteTracked } from './cache-folder';
import { at } from './collections';
import { InputError, messageOf } from './errors';
import { findTextLinks, pathOfEntry, WITH_MODES } from './find-text-links';
import { fields, gitIfPresent } from './git';
import { gitignoreMatcher } from './gitignore';
import { joinPath } from './paths';
import { noteName } from './printable';
import { contentAt, decodeText } from './text';

/** Installed packages and tool state, which are no part of a workspace even when committed. */
const TOOL_STATE = /(^|\/)(node_modules|\.git|\.ctx|\.nx|\.turbo|\.yarn)\/|(^|\/)\.pnp\.[^/]*$/;

/** @param path a folder's ends in `/`. */
export function isToolState(path: string): boolean {
  return TOOL_STATE.test(path);
}

export interface Absent {
  /** Files that a sparse checkout leaves out. */
  sparse: string[];
  /** Submodules that are not checked out. */
  submodules: string[];
}

/**
 * Hands the paths over in batches. Git knows the tracked ones at once, and so
 * looks for the others while those are being dealt with.
 */
export async function listPaths(
  root: string,
  absent: Absent,
  take: (paths: string[]) => void,
): Promise<void> {
  const hand = (paths: string[]): number => {
    paths.forEach(noteName);
    // Slices of git's output are several times slower to compare than strings of their own.
    take(structuredClone(paths.filter((path) => !isToolState(path))));
    return paths.length;
  };
  // Git lists nothing in a folder that an enclosing repository ignores.
  const counts = await Promise.all(
    listings(root, absent).map(async (listing) => hand(await listing)),
  );
  if (counts.every((count) => count === 0)) hand(walk(root));
}

function listings(root: string, absent: Absent): Promise<string[]>[] {
  return [
    // Started first, so that a file which is staged meanwhile is sooner listed twice than missed.
    askGit(root, '--others', '--exclude-standard', '--exclude=node_modules/'),
    askGit(root, ...WITH_MODES).then((entries) => {
      const paths = entries.map(pathOfEntry);
      noteTracked(root, paths);
      // People also set this bit to hide their own changes to a file that is there.
      absent.sparse = absent.sparse.concat(
        paths.filter(
          (path, index) => at(entries, index).startsWith('S') && !existsSync(join(root, path)),
        ),
      );
      findTextLinks(root, entries);
      return withSubmodules(root, paths, absent);
    }),
  ];
}

async function askGit(root: string, ...args: string[]): Promise<string[]> {
  try {
    return fields(await gitIfPresent(root, 'ls-files', '-z', ...args));
  } catch (error) {
    throw new InputError(`git could not list the files in ${root}.\n${messageOf(error)}`);
  }
}

/** Git lists a submodule as one entry. */
async function withSubmodules(root: string, paths: string[], absent: Absent): Promise<string[]> {
  const modules = contentAt(join(root, '.gitmodules'), 'EISDIR');
  if (!modules) return paths;
  const all = [...decodeText(modules).matchAll(/^\s*path\s*=\s*"?(.+?)"?\s*$/gm)]
    .map(([, folder = '']) => folder)
    .filter((folder) => paths.includes(folder));
  const folders = all.filter((folder) => existsSync(join(root, folder, '.git')));
  absent.submodules.push(...all.filter((folder) => !folders.includes(folder)));
  const inside = folders.flatMap((folder) =>
    listings(join(root, folder), { sparse: [], submodules: [] }).map(async (listing) =>
      (await listing).map((path) => `${folder}/${path}`),
    ),
  );
  return paths.concat(...(await Promise.all(inside)));
}

function walk(root: string): string[] {
  const isIgnored = gitignoreMatcher((path) => {
    const content = contentAt(join(root, path));
    return content && decodeText(content);
  });
  const visit = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = joinPath(folder, entry.name);
      if (!entry.isDirectory()) return isIgnored(path) ? [] : [path];
      return isToolState(`${path}/`) || isIgnored(`${path}/`) ? [] : visit(path);
    });
  return visit('.');
}
