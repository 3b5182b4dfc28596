/** What every lockfile format is read into. Folders are given from the lockfile's own. */

import { asObject, InputError, once, type Manifest } from '@ctxgraph/workspace';

/** One installed copy of a package. */
export interface Package {
  /** Its real name, which an alias may hide from those who depend on it. */
  name: string;
  version: string;
  /** The address, commit or folder that it comes from. A registry is none: a mirror serves the same files. */
  source?: string | undefined;
  /** Hashes of its contents, each as `algorithm-digest`. */
  hashes?: string[];
  /** Changes with the patch that is applied to it. */
  patch?: string | undefined;
  /** Set if it is linked from a folder, and so has no version that matters. */
  isLink?: true;
  /** By the names under which it imports them, optional ones and peers included. */
  dependencies: () => Dependencies;
}

export type Dependencies = Map<string, Package>;

export interface Lockfile {
  /** What each package of the workspace declares, by its folder. */
  importers: Map<string, Dependencies>;
  /** Where the format fixes the layout of `node_modules`: the copy that a folder finds. */
  find?: (folder: string, name: string) => Package | undefined;
  packages: Package[];
}

/** The files around a lockfile, as they were when it was written. */
export interface Surroundings {
  manifest: (folder: string) => Manifest | undefined;
  /** The lockfile's folder, and those that the `workspaces` of its manifest select. */
  members: () => string[];
  /** The range that a `catalog:` range stands for; any other as it is. */
  range: (name: string, range: string) => string;
}

export type LockfileReader = (path: string, text: string, around: Surroundings) => Lockfile;

export const DEPENDENCY_FIELDS = [
  'peerDependencies',
  'optionalDependencies',
  'devDependencies',
  'dependencies',
];

/** The names in some fields of a manifest, or of a lockfile's copy of one. */
export function namesIn(entry: unknown, fields = DEPENDENCY_FIELDS): string[] {
  return fields.flatMap((field) => Object.keys(asObject(asObject(entry)[field])));
}

/** Leaves out the names that are not found, such as optional peers. */
export function resolved(
  names: Iterable<string>,
  find: (name: string) => Package | undefined,
): Dependencies {
  const found: Dependencies = new Map();
  for (const name of names) {
    const copy = find(name);
    if (copy) found.set(name, copy);
  }
  return found;
}

/** A package of the workspace as others get it: without what only its development needs. */
export function linkTo(
  name: string,
  folder: string,
  importers: Lockfile['importers'],
  around: Surroundings,
): Package {
  const dependencies = once((): Dependencies => {
    const { json } = around.manifest(folder) ?? {};
    const needed = namesIn(json, ['dependencies', 'optionalDependencies', 'peerDependencies']);
    return resolved(needed, (each) => importers.get(folder)?.get(each));
  });
  return { name, version: `link:${folder}`, isLink: true, dependencies };
}

/** `@scope/name@rest` as its name and the rest. */
export function splitName(descriptor: string): [name: string, rest: string] {
  const sign = descriptor.indexOf('@', 1);
  return sign < 0 ? [descriptor, ''] : [descriptor.slice(0, sign), descriptor.slice(sign + 1)];
}

/** `undefined` for the address of a tarball in a registry. */
export function sourceAt(address: string | undefined): string | undefined {
  return address === undefined || /^https?:.*\/-\/.+\.tgz([#?].*)?$/.test(address)
    ? undefined
    : address;
}

export function hashesIn(integrity: unknown): string[] {
  return typeof integrity === 'string' ? integrity.split(/\s+/).filter(Boolean) : [];
}

export function unknownVersion(path: string, version: unknown): InputError {
  return new InputError(
    typeof version === 'string' || typeof version === 'number'
      ? `${path}: its format, version ${version}, is not known.`
      : `${path}: it states no version of its format.`,
  );
}
