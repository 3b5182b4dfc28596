/** Workspace paths: relative to the root, separated by `/`, with `.` for the root itself. */

import native, { posix, type PlatformPath } from 'node:path';
import { at, closure } from './collections';

/** Has an empty segment, `.` or `..`. */
const IRREGULAR = /(^|\/)\.{0,2}(\/|$)/;

export function folderOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, slash);
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The name up to its first ending: `tax`, for `src/tax.spec.ts`. */
export function stemOf(path: string): string {
  const start = path.lastIndexOf('/') + 1;
  const dot = path.indexOf('.', start + 1);
  return path.slice(start, dot < 0 ? undefined : dot);
}

export function joinPath(...parts: string[]): string {
  // Nearly every call joins a folder with `name`, `./name` or `../name`, so spare those the parser.
  if (parts.length === 2) {
    let [folder = '', rest = ''] = parts;
    if (rest.startsWith('./')) rest = rest.slice(2);
    if (!IRREGULAR.test(folder)) {
      for (; rest.startsWith('../') && folder !== '.'; rest = rest.slice(3))
        folder = folderOf(folder);
      if (!IRREGULAR.test(rest)) return folder === '.' ? rest : `${folder}/${rest}`;
    }
  }
  const path = posix.join(...parts);
  return path.endsWith('/') ? path.slice(0, -1) : path;
}

/** A folder and all folders above it, ending with `.`. */
export function* foldersUp(folder: string): Generator<string> {
  for (let current = folder; current !== '.'; current = folderOf(current)) yield current;
  yield '.';
}

export function isInside(folder: string, path: string): boolean {
  return folder === '.' || (path.startsWith(folder) && path[folder.length] === '/');
}

/** A path as seen from a folder that holds it. */
export function pathWithin(folder: string, path: string): string {
  return folder === '.' ? path : path.slice(folder.length + 1);
}

/** The way from a folder to any path. */
export function relativePath(folder: string, path: string): string {
  if (folder === path) return '';
  let up = '';
  let common = folder;
  for (; common !== path && !isInside(common, path); common = folderOf(common)) up += '../';
  return common === path ? up.slice(0, -1) : up + pathWithin(common, path);
}

export function leavesWorkspace(path: string): boolean {
  return path === '..' || path.startsWith('../') || /^(\/|[A-Za-z]:\/)/.test(path);
}

export function toWorkspacePath(
  root: string,
  absolute: string,
  system: PlatformPath = native,
): string {
  const rest = absolute.slice(root.length + 1);
  if (system.sep === '/' && isInside(root, absolute) && !IRREGULAR.test(rest)) return rest;
  return system.relative(root, absolute).split(system.sep).join('/') || '.';
}

/** Those of some paths that are below a folder. They must be in order, which makes these adjacent. */
export function pathsBelow(paths: string[], folder: string): string[] {
  if (folder === '.') return paths;
  let [start, end] = [0, paths.length];
  while (start < end) {
    const middle = (start + end) >> 1;
    if (at(paths, middle) < `${folder}/`) start = middle + 1;
    else end = middle;
  }
  while (end < paths.length && isInside(folder, at(paths, end))) end++;
  return paths.slice(start, end);
}

/** Every folder on the way to some files. */
export function foldersOf(paths: string[]): Set<string> {
  return closure(paths.map(folderOf), (folder) => [folderOf(folder)]);
}
