/** What routers that go by file names have in common. */

import {
  absolute,
  escapeRegExp,
  isPlain,
  located,
  searchRules,
  type AliasRule,
  type Entrance,
} from '@ctxgraph/model';
import { at, folderOf, isInside, pathWithin } from '@ctxgraph/workspace';

export const SCRIPT = '{js,jsx,ts,tsx,mjs,mts,cjs,cts}';

/** The address of a file in a folder of routes: without its ending, groups in brackets, and `index`. */
export function routeOf(folder: string, file: string, ownNames = /index/): string {
  const parts = pathWithin(folder, file)
    .replace(/\.\w+$/, '')
    .split('/');
  if (new RegExp(`^(${ownNames.source})$`).test(at(parts, parts.length - 1))) parts.pop();
  return `/${parts.filter((part) => !/^(\(.*\)|@.*)$/.test(part)).join('/')}`;
}

export function entrances(
  kind: string,
  files: string[],
  nameFor?: (file: string) => string,
): Entrance[] {
  return files.map((file) => ({ file, kind, name: nameFor?.(file) }));
}

/** Layouts, each around the routes in and below its own folder. */
export function layouts(
  kind: string,
  files: string[],
  routes: Entrance[],
  nameFor?: (file: string) => string,
): Entrance[] {
  return entrances(kind, files, nameFor).map((layout) => ({
    ...layout,
    wraps: routes.map(({ file }) => file).filter((file) => isInside(folderOf(layout.file), file)),
  }));
}

/** Files such as middleware, each around all of some routes. */
export function around(kind: string, files: string[], routes: Entrance[]): Entrance[] {
  return files.map((file) => ({ file, kind, wraps: routes.map((route) => route.file) }));
}

/** Aliases written like tsconfig `paths`, from a folder. */
export function pathRules(folder: string, paths: Record<string, string[]>): AliasRule[] {
  return Object.entries(paths).map(([name, targets]) => ({
    find: `^${escapeRegExp(name.replace(/\/\*$/, ''))}(?=/|$)`,
    to: targets.map((target) => absolute(located(folder, target.replace(/\/?\*$/, '') || '.'))),
  }));
}

/** Where a stylesheet is looked up beside its importer's folder. */
export function loadPathRules(folders: string[]): AliasRule[] {
  return searchRules(folders).map((rule) => ({
    ...rule,
    find: '^(?=\\w.*\\.(s[ac]ss|less|css)$)',
  }));
}

/** The strings in a value at any depth: an `entry` may be one path, a list, or named ones. */
export function stringsIn(value: unknown, depth = 3): string[] {
  if (typeof value === 'string') return [value];
  const items = Array.isArray(value) ? value : isPlain(value) ? Object.values(value) : [];
  return depth === 0 ? [] : items.flatMap((item) => stringsIn(item, depth - 1));
}
