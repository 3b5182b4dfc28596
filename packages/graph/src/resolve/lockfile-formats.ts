/** Where each package manager's lockfile takes a dependency from. Lockfiles are long, so they are searched and not parsed. */

import { foldersUp, joinPath, type PackageManager } from '@ctxgraph/workspace';

export interface Dependency {
  name: string;
  /** As declared; `undefined` for a package that is imported without a declaration. */
  range: string | undefined;
  /** The package that wants it: its folder, from the lockfile's, and its name. */
  folder: string;
  owner: string | undefined;
}

/** Whether a dependency is downloaded, and not linked. `undefined` if the lockfile does not say. */
export type IsDownloaded = (dependency: Dependency) => boolean | undefined;

export const LOCKFILE_FORMATS: Record<
  PackageManager,
  { names: string[]; search: (text: string) => IsDownloaded }
> = {
  npm: { names: ['npm-shrinkwrap.json', 'package-lock.json'], search: searchNpm },
  pnpm: { names: ['pnpm-lock.yaml'], search: searchPnpm },
  yarn: { names: ['yarn.lock'], search: searchYarn },
  bun: { names: ['bun.lock'], search: searchBun },
};

const LINKED = /(^|@)(workspace|link|portal|file|root):/;

function searchNpm(text: string): IsDownloaded {
  if (/"lockfileVersion":\s*1\b/.test(text.slice(0, 1000))) {
    // The first format nests what is not hoisted, and knows no workspaces.
    const hoisted = /^(?: {4}|\t\t)"([^"]+)": \{\s*"version": "([^"]*)"/gm;
    const known = downloadsIn(text, hoisted);
    return ({ name, folder }) => (folder === '.' ? known.get(name) : undefined);
  }
  const installed = new Map<string | undefined, boolean>();
  // A link has only these two keys.
  const entry = /"([^"\n]+)":\s*\{(?=(\s*(?:"resolved":\s*"[^"]*",\s*)?"link":\s*true)?)/g;
  for (const [, place, link] of text.matchAll(entry)) installed.set(place, link === undefined);
  return ({ name, folder }) =>
    folder === '.' || installed.has(folder)
      ? [...foldersUp(folder)]
          .map((above) => installed.get(joinPath(above, 'node_modules', name)))
          .find((answer) => answer !== undefined)
      : undefined;
}

function searchPnpm(text: string): IsDownloaded {
  // The packages that configure pnpm itself may come first, in a document of their own.
  const start = Math.max(0, text.lastIndexOf('\n---'));
  const end = text.indexOf('\npackages:', start);
  const known = new Map<string, boolean>();
  const keys: string[] = [];
  for (const [, indent = '', key = '', value = ''] of text
    .slice(start, end < 0 ? undefined : end)
    .matchAll(/^( *)['"]?([^\s'":#][^'":\n]*)['"]?: *['"]?([^\r\n]*)/gm)) {
    keys.length = indent.length >> 1;
    keys.push(key);
    // A lockfile of one package may have no `importers`, and before format 6 it has no `version` key.
    const [folder, field, name, detail = 'version'] =
      keys[0] === 'importers' ? keys.slice(1) : ['.', ...keys];
    if (value !== '' && detail === 'version' && /^(dev|optional)?dependencies$/i.test(`${field}`))
      known.set(`${folder}\0${name}`, !/^(?:[^(]*@)?(link|file):/.test(value));
  }
  return ({ name, folder, range }) =>
    known.get(`${folder}\0${name}`) ?? (range === undefined ? known.get(`.\0${name}`) : undefined);
}

/** Yarn 1 leaves the workspace's packages out. Later versions list them with a `resolution`. */
function searchYarn(text: string): IsDownloaded {
  const known = new Map<string, boolean>();
  const entry = /^([^\s#].*):\r?\n(?: +version.*\r?\n)?(?: +resolution: (.*))?/gm;
  for (const [, descriptors = '', resolution] of text.matchAll(entry)) {
    for (const descriptor of descriptors.replaceAll('"', '').split(', ')) {
      const isDownloaded = !LINKED.test(resolution ?? descriptor);
      const name = descriptor.slice(0, descriptor.indexOf('@', 1));
      known.set(descriptor, isDownloaded);
      known.set(name, isDownloaded && known.get(name) !== false);
    }
  }
  return ({ name, range }) =>
    range === undefined
      ? known.get(name)
      : (known.get(`${name}@${range}`) ?? known.get(`${name}@npm:${range}`));
}

/** Bun lists a copy that is not hoisted under the name of the package that wants it. */
function searchBun(text: string): IsDownloaded {
  const known = downloadsIn(text, /"([^"\n]+)":\s*\[\s*"(@?[^"@]+@[^"]*)"/g);
  return ({ name, owner }) =>
    (owner === undefined ? undefined : known.get(`${owner}/${name}`)) ?? known.get(name);
}

/** @param entry captures a key, and then where its package comes from. */
function downloadsIn(text: string, entry: RegExp): Map<string | undefined, boolean> {
  return new Map([...text.matchAll(entry)].map(([, key, from = '']) => [key, !LINKED.test(from)]));
}
