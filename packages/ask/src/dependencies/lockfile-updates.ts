/** From two versions of a lockfile to the packages that changed, and the files that get them. */

import type { Graph } from '@ctxgraph/graph';
import { firstOf, folderOf, foldersUp, groupBy, joinPath, memo, once } from '@ctxgraph/workspace';
import { anyOf } from '../lockfiles/any-of';
import { LOCKFILE_NAMES, type Update } from '../lockfiles/change';
import type { Compare } from '../lockfiles/compare';
import type { Lockfile, Package } from '../lockfiles/lockfile';
import type { Snapshot } from './snapshot';

export interface Install {
  /** The lockfile's folder. */
  home: string;
  before: Lockfile;
  after: Lockfile;
  compare: Compare;
}

/** @param importing the files that import each package. */
export function lockfileUpdates(
  { workspace: { files } }: Graph,
  now: Snapshot,
  importing: Map<string, string[]>,
  { home, before, after, compare }: Install,
): Update[] {
  const [was, is] = [layoutOf(home, before), layoutOf(home, after)];
  const isImporter = (folder: string): boolean => is.has(folder) || was.has(folder);
  const declares = (folder: string, name: string): boolean =>
    is.declared(folder).has(name) || was.declared(folder).has(name);
  const hasOwnInstall = (folder: string): boolean =>
    !isImporter(folder) && LOCKFILE_NAMES.some((name) => files.has(joinPath(folder, name)));

  /** The nearest package of this install, unless one of another install on the way declares the name. */
  const importerOf = (start: string, name: string): string | undefined => {
    const folders = [...foldersUp(start)];
    const nearest = folders.findIndex(isImporter);
    if (nearest < 0) return undefined;
    const foreign = folders.slice(0, folders.slice(0, nearest).findLastIndex(hasOwnInstall) + 1);
    return foreign.some((folder) => now.manifest(folder)?.dependencies.has(name))
      ? undefined
      : folders[nearest];
  };
  /** The package above that declares the copy which an importer finds; the importer itself, if none does. */
  const providerFor = (importer: string, name: string): string => {
    const declarer = [...foldersUp(importer)].find((folder) => declares(folder, name));
    return declarer !== undefined &&
      [was, is].every(({ find }) => find(declarer, name) === find(importer, name))
      ? declarer
      : importer;
  };
  const providerOf = (folder: string, name: string): string | undefined => {
    const importer = importerOf(folder, name);
    return importer === undefined ? undefined : providerFor(importer, name);
  };

  const wanted = new Map<string, Map<string, string[]>>();
  const want = (folder: string, name: string): string[] =>
    memo(
      memo(wanted, folder, () => new Map<string, string[]>()),
      name,
      () => [],
    );
  for (const folder of [...is.folders, ...was.folders.filter((each) => now.manifest(each))])
    for (const name of [...is.declared(folder).keys(), ...was.declared(folder).keys()])
      want(folder, name);
  for (const [name, paths] of importing)
    for (const [folder, own] of groupBy(paths, folderOf)) {
      const provider = providerOf(folder, name);
      if (provider !== undefined) want(provider, name).push(...own);
    }

  return [...wanted].flatMap(([folder, names]) =>
    [...names].flatMap(([name, paths]): Update[] => {
      let [old, current] = [was.find(folder, name), is.find(folder, name)];
      // The compiler looks for types only in the folders above, never among those that pnpm hides.
      if (!old && !current && !name.startsWith('@types/'))
        [old, current] = [was.hoisted(name), is.hoisted(name)];
      if (isSameLink(old, current)) return [];
      const difference = compare(name, old, current);
      if (!difference) return [];
      const serves = (other: string): boolean => providerOf(other, name) === folder;
      const isDeclared = declares(folder, name);
      return [{ ...difference, folder, isDeclared, files: paths.sort(), serves }];
    }),
  );
}

/** Imports show what a package of the workspace brings along, and a manifest whether it is depended on. */
function isSameLink(before: Package | undefined, after: Package | undefined): boolean {
  return (
    (before?.isLink ?? !before) &&
    (after?.isLink ?? !after) &&
    (!before || !after || before.version === after.version)
  );
}

/** A lockfile, asked by the folders of the workspace. */
interface Layout {
  folders: string[];
  has: (folder: string) => boolean;
  declared: (folder: string) => Map<string, Package>;
  find: (folder: string, name: string) => Package | undefined;
  /** What an import gets that no package above declares, where the lockfile leaves hoisting to the install. */
  hoisted: (name: string) => Package | undefined;
}

function layoutOf(home: string, { importers, find, packages }: Lockfile): Layout {
  const places = new Map([...importers.keys()].map((place) => [joinPath(home, place), place]));
  const declared = (folder: string): Map<string, Package> =>
    importers.get(places.get(folder) ?? '') ?? new Map<string, Package>();
  const byName = once(() => groupBy(packages, ({ name }) => name));
  return {
    folders: [...places.keys()],
    has: (folder) => places.has(folder),
    declared,
    find: (folder, name) =>
      find
        ? find(places.get(folder) ?? '.', name)
        : firstOf(foldersUp(folder), (above) => declared(above).get(name)),
    hoisted: (name) => (find ? undefined : anyOf(byName().get(name))),
  };
}
