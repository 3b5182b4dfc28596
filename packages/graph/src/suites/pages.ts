/** Tells pages from the routes that answer with data, and which pages HTTP calls ask for. */

import { isComponent, type File } from '@ctxgraph/model';

/** A path at the start of a string, after a variable in a template, or after a host. */
const ADDRESS = /(?:["'`}]|\/\/[\w.:-]+)(\/(?!\/)[\w./${}:@~-]*)/g;

/** Whether an entry point renders, or only runs in a browser. */
export function isView({ path, entry, declarations }: File): boolean {
  if (!entry || entry.routes) return false;
  if (/\b(page|layout|theme|component)$|^script of$|^federated/.test(entry.kind)) return true;
  if (isComponent(path) || /[.-]client\.\w+$/.test(path)) return true;
  if (/(entry|input)$/.test(entry.kind)) return path.endsWith('x') && !path.includes('server');
  // A route with a default export renders it, unless its framework tells pages from routes itself.
  return (
    path.endsWith('x') &&
    !entry.name?.startsWith('/api/') &&
    !/\/route\.\w+$|\.server\.\w+$/.test(path) &&
    declarations.some(({ name }) => name === 'default')
  );
}

/** A script that is served as it is. */
export function isPublic({ path }: File): boolean {
  return /(^|\/)(public|static)\/.*\.js$/.test(path);
}

function isForBrowsers(file: File): boolean {
  return file.entry
    ? isView(file)
    : file.path.endsWith('x') || isComponent(file.path) || isPublic(file);
}

/** Whether only a request starts a file, and so no message in a queue does. */
export function needsRequest(file: File): boolean {
  return isForBrowsers(file) || file.entry?.name?.startsWith('/') === true;
}

/** Of all that a project serves, what HTTP calls run: no page but those that they ask for. */
export function answering(served: File[], addresses: () => string[][]): File[] {
  const views = served.filter(isView);
  if (views.length === 0) return served;
  const pages = views.filter((view) => isRequested(view, addresses()));
  const layouts = new Set(pages.flatMap(({ wrappers }) => wrappers));
  const isAroundAll = ({ entry }: File): boolean =>
    pages.length > 0 &&
    entry?.name === undefined &&
    /(root|layout|component)$/.test(entry?.kind ?? '');
  return [
    ...served.filter((file) => !isForBrowsers(file) || layouts.has(file.path) || isAroundAll(file)),
    ...pages,
  ];
}

/** The segments of each path in a text. */
export function addressesIn(text: string): string[][] {
  return [...new Set([...text.matchAll(ADDRESS)].map(([, path = '']) => path))].map((path) =>
    path.split('/').filter(Boolean),
  );
}

/** Where tests spell out no address at all, they may ask for any. */
function isRequested({ entry }: File, addresses: string[][]): boolean {
  if (entry?.name?.startsWith('/') !== true) return false;
  if (addresses.length === 0) return true;
  const fixed = entry.name.split('/').filter((part) => part !== '' && !/^[[:$*(_]/.test(part));
  const isRoot = entry.name === '/';
  return addresses.some((parts) =>
    isRoot
      ? parts.length === 0
      : (parts[0] !== 'api' || fixed[0] === 'api') && fixed.every((part) => parts.includes(part)),
  );
}
