/** The `yarn.lock` of Yarn 2 and later, which maps ranges to resolutions, and leaves peers to the install. */

import { unescape } from 'node:querystring';
import {
  append,
  asObject,
  asString,
  asStringMap,
  closure,
  firstOf,
  got,
  groupBy,
  memo,
  once,
} from '@ctxgraph/workspace';
import { anyOf } from './any-of';
import {
  linkTo,
  namesIn,
  resolved,
  splitName,
  unknownVersion,
  type Dependencies,
  type Lockfile,
  type Package,
  type Surroundings,
} from './lockfile';
import { parseDocuments } from './parse-yaml';

const FORMATS = { oldest: 4, newest: 10 };

export function readYarnBerry(path: string, text: string, around: Surroundings): Lockfile {
  const [{ __metadata: metadata, ...entries } = {}] = parseDocuments(path, text);
  const { version: format, cacheKey } = asObject(metadata);
  if (!(Number(format) >= FORMATS.oldest && Number(format) <= FORMATS.newest))
    throw unknownVersion(path, format);

  const importers: Lockfile['importers'] = new Map();
  const byDescriptor = new Map<string, Package[]>();
  const peers = new Map<Package, string[]>();
  const workspaces = new Map<string, () => Dependencies>();
  const overrides = overridesIn(around);
  const find = (parent: string, name: string, range: string): Package | undefined => {
    const forced = overrides(parent, name, range);
    const copies = firstOf([forced ?? range, range], (wanted) => {
      const bare = unbound(around.range(name, wanted));
      return byDescriptor.get(`${name}@${bare}`) ?? byDescriptor.get(`${name}@npm:${bare}`);
    });
    return anyOf(copies ?? byName.get(name));
  };

  const packages = Object.entries(entries).map(([descriptors, value]): Package => {
    const entry = asObject(value);
    const [name, reference] = splitName(String(entry.resolution));
    const ranges = asStringMap(entry.dependencies);
    const dependencies = once(() =>
      resolved(Object.keys(ranges), (each) => find(name, each, String(ranges[each]))),
    );
    const folder = /^workspace:(.*)/.exec(reference)?.[1];
    const copy =
      folder === undefined
        ? {
            name,
            version: String(entry.version),
            ...originOf(reference),
            hashes: hashesOf(asString(entry.checksum), String(cacheKey)),
            dependencies,
          }
        : linkTo(name, folder, importers, around);
    if (folder === undefined) peers.set(copy, namesIn(entry, ['peerDependencies']));
    else workspaces.set(folder, dependencies);
    for (const descriptor of descriptors.split(/, */))
      append(byDescriptor, unbound(descriptor), copy);
    return copy;
  });
  const byName = groupBy(packages, ({ name }) => name);

  const openPeers = peerFinder(peers);
  const provided = (folder: string): Dependencies => {
    const own = got(workspaces, folder)();
    const copies: Dependencies = new Map();
    const peer = (name: string): Package | undefined =>
      copies.get(name) ?? workspaces.get('.')?.().get(name);
    for (const [name, copy] of own) {
      const dependencies = once(
        () => new Map([...copy.dependencies(), ...resolved(openPeers(copy), peer)]),
      );
      copies.set(name, copy.isLink ? copy : { ...copy, dependencies });
    }
    return copies;
  };
  for (const folder of workspaces.keys()) importers.set(folder, provided(folder));
  return { importers, packages };
}

/** The peers of a package, and of all below it, that nothing in between provides. The workspace has to. */
function peerFinder(peers: Map<Package, string[]>): (copy: Package) => Set<string> {
  const known = new Map<Package, Set<string>>();
  const below = (copy: Package): Iterable<Package> =>
    copy.isLink ? [] : copy.dependencies().values();
  return (top) =>
    memo(known, top, () => {
      const open = new Set(peers.get(top));
      for (const parent of closure([top], below))
        for (const child of below(parent))
          for (const name of peers.get(child) ?? [])
            if (name !== parent.name && !parent.dependencies().has(name)) open.add(name);
      return open;
    });
}

/** An entry lists the ranges that its package asks for, and is itself listed under those that `resolutions` force. */
function overridesIn(
  around: Surroundings,
): (parent: string, name: string, range: string) => string | undefined {
  const rules = Object.entries(asStringMap(around.manifest('.')?.json.resolutions)).map(
    ([pattern, forced]) => {
      const [, from, name, range] =
        /^(?:((?:@[^/]+\/)?[^/@]+)(?:@[^/]+)?\/)?((?:@[^/]+\/)?[^/@]+)(?:@(?:npm:)?(.+))?$/.exec(
          pattern.replace(/^\*\*\//, ''),
        ) ?? [];
      return { from, name, range, forced };
    },
  );
  const byName = groupBy(rules, ({ name }) => name);
  return (parent, name, asked) =>
    byName
      .get(name)
      ?.find(
        ({ from = parent, range }) =>
          from === parent && (range === undefined || range === asked.replace(/^npm:/, '')),
      )?.forced;
}

/** Yarn adds to a relative path whom it is relative to. */
function unbound(descriptor: string): string {
  return descriptor.replace(/::.*/, '');
}

function originOf(reference: string): Pick<Package, 'source' | 'patch'> {
  if (reference.startsWith('npm:')) return {};
  const [, patched, patch] = /^patch:([^#]*)#(.*)/.exec(reference) ?? [];
  if (patched === undefined) return { source: reference };
  return { ...originOf(splitName(unescape(patched))[1]), patch: unescape(String(patch)) };
}

/** A checksum is that of Yarn's own archive, so it compares only with those of the same cache format. */
function hashesOf(checksum: string | undefined, cacheKey: string): string[] {
  if (checksum === undefined) return [];
  return [checksum.includes('/') ? checksum.replace('/', '-') : `${cacheKey}-${checksum}`];
}
