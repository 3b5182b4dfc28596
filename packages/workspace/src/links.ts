/**
 * Symbolic links, as git holds them. With `core.symlinks=false`, the default on Windows, a link is
 * checked out as a text file that names its target. These functions follow both kinds.
 */

import { existsSync, lstatSync, readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { hasCode } from './errors';

/** Linux gives up after as many. */
const MAX_LINKS = 40;

/** The targets of the links that are text files, by their absolute paths. */
const textLinks = new Map<string, string>();

/** Replaces what is known of the text links below a folder. */
export function setTextLinks(folder: string, links: [absolute: string, target: string][]): void {
  const inside = join(folder, '/');
  for (const path of textLinks.keys()) if (path.startsWith(inside)) textLinks.delete(path);
  for (const [path, target] of links) textLinks.set(path, target);
}

export function forgetTextLinks(): void {
  textLinks.clear();
}

export function hasTextLinks(): boolean {
  return textLinks.size > 0;
}

export function isTextLink(absolute: string): boolean {
  return textLinks.size > 0 && textLinks.has(resolve(absolute));
}

/** The target of the link at a path, as written; `undefined` if there is no link. */
export function linkAt(absolute: string): string | undefined {
  const path = join(onDisk(dirname(absolute)), basename(absolute));
  return textLinks.get(path) ?? systemLinkAt(path);
}

/**
 * Where a path leads after all links. It need not exist: a missing end is kept as it is.
 * @throws with the code `ELOOP` for links that form a circle.
 */
export function realPathOf(absolute: string): string {
  let followed = 0;
  const follow = (path: string): string => {
    if (dirname(path) === path) return path;
    const folder = follow(dirname(path));
    const here = join(folder, basename(path));
    const target = textLinks.get(here) ?? systemLinkAt(here);
    if (target === undefined) return here;
    if (++followed > MAX_LINKS) {
      const error = new Error(`ELOOP: too many symbolic links, realpath '${absolute}'`);
      throw Object.assign(error, { code: 'ELOOP', syscall: 'realpath' });
    }
    return follow(resolve(folder, target));
  };
  // The system's answer is the exact one where a target has `..` behind another link.
  return textLinks.size === 0 && existsSync(absolute)
    ? realpathSync(absolute)
    : follow(resolve(absolute));
}

function systemLinkAt(path: string): string | undefined {
  try {
    return lstatSync(path).isSymbolicLink() ? readlinkSync(path) : undefined;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

/** The path to hand to the system, which follows its own links but knows no text link. */
export function onDisk(absolute: string): string {
  return textLinks.size === 0 ? absolute : realPathOf(absolute);
}

/** What stands at a path, after all links; `undefined` if nothing does. */
export function statAt(absolute: string): Stats | undefined {
  try {
    return statSync(onDisk(absolute), { throwIfNoEntry: false });
  } catch (error) {
    if (hasCode(error, 'ENOTDIR', 'ELOOP', 'EACCES', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'))
      return undefined;
    throw error;
  }
}

export function exists(absolute: string): boolean {
  return statAt(absolute) !== undefined;
}
