/** Tells the workspace's code from that of libraries. */

import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGE = /.*[/\\]node_modules[/\\]((?:@[^/\\]+[/\\])?[^/\\]+)/;

/** The file of a script, without the query that a bundler or a loader gave it. */
export function fileOf(name: string): string | undefined {
  const path = name.startsWith('file:') ? fileURLToPath(name) : name;
  return isAbsolute(path) ? path.replace(/\?.*/, '') : undefined;
}

/** The installed package that holds a file. The workspace itself may lie in a `node_modules`. */
export function packageOf(root: string, path: string): string | undefined {
  const rest = path.startsWith(root + sep) ? path.slice(root.length) : path;
  return PACKAGE.exec(rest)?.[1]?.replace('\\', '/');
}

/** The file of a script that is no library's. One outside the root may be a build with a source map. */
export function ownFileOf(root: string, name: string): string | undefined {
  const path = fileOf(name);
  return path === undefined || path === __filename || packageOf(root, path) ? undefined : path;
}
