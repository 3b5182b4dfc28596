/** `pnpm-lock.yaml` in formats 5, 6 and 9, which has an entry for each package with each set of peers. */

import {
  asObject,
  asString,
  firstOf,
  InputError,
  joinPath,
  memo,
  once,
  type JsonObject,
} from '@ctxgraph/workspace';
import {
  hashesIn,
  linkTo,
  sourceAt,
  splitName,
  unknownVersion,
  type Dependencies,
  type Lockfile,
  type Package,
  type Surroundings,
} from './lockfile';
import { parseDocuments } from './parse-yaml';

const FIELDS = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'configDependencies',
  'packageManagerDependencies',
];

/** The packages that configure pnpm itself may come first, in a document of their own. */
export function readPnpm(path: string, text: string, around: Surroundings): Lockfile {
  const documents = parseDocuments(path, text);
  if (documents.length === 0) throw unknownVersion(path, undefined);
  const importers: Lockfile['importers'] = new Map();
  const packages = documents.flatMap((document) => addDocument(path, document, importers, around));
  return { importers, packages };
}

function addDocument(
  path: string,
  document: JsonObject,
  importers: Lockfile['importers'],
  around: Surroundings,
): Package[] {
  const format = /^[569](?=\.|$)/.exec(String(document.lockfileVersion))?.[0];
  if (format === undefined) throw unknownVersion(path, document.lockfileVersion);
  const described = asObject(document.packages);
  const patches = asObject(document.patchedDependencies);
  const copies = new Map<string, Package>();
  const links = new Map<string, Package>();

  const follow = (name: string, reference: string, folder: string): Package => {
    if (reference.startsWith('link:')) {
      const target = joinPath(folder, reference.slice('link:'.length));
      return memo(links, target, () => linkTo(name, target, importers, around));
    }
    const keys = [`${name}@${reference}`, `/${name}@${reference}`, `/${name}/${reference}`];
    const copy = firstOf([...keys, reference], (key) => copies.get(key));
    if (!copy) throw new InputError(`${path}: it has no entry for ${name} ${reference}.`);
    return copy;
  };
  const dependenciesOf = (entry: unknown, folder: string): Dependencies =>
    new Map(
      FIELDS.flatMap((field) => Object.entries(asObject(asObject(entry)[field]))).map(
        ([name, value]) => [name, follow(name, String(asObject(value).version ?? value), folder)],
      ),
    );

  const snapshots = format === '9' ? asObject(document.snapshots) : described;
  for (const [key, snapshot] of Object.entries(snapshots)) {
    const bare = key.replace(/\(.*\)$/, '');
    const entry = asObject(format === '9' ? described[bare] : snapshot);
    const { integrity, tarball, repo, commit, directory, path: part } = asObject(entry.resolution);
    const [keyName, keyVersion] =
      format === '5' ? splitOldKey(key) : splitName(bare.replace(/^\//, ''));
    const name = asString(entry.name) ?? keyName;
    // A copy of a folder is no other package for having another version.
    const version = asString(directory)
      ? `file:${String(directory)}`
      : (asString(entry.version) ?? keyVersion);
    const patch = patches[`${name}@${version}`] ?? patches[name];
    copies.set(key, {
      name,
      version,
      source:
        [sourceAt(asString(tarball)), repo, commit, part].filter(Boolean).join('#') || undefined,
      hashes: hashesIn(integrity),
      patch: /^[^(]*\(patch_hash=(\w+)\)/.exec(key)?.[1] ?? asString(asObject(patch).hash ?? patch),
      dependencies: once(() => dependenciesOf(snapshot, '.')),
    });
  }
  // A lockfile of one package may have no `importers`.
  for (const [folder, entry] of Object.entries(asObject(document.importers ?? { '.': document })))
    importers.set(
      folder,
      new Map([...(importers.get(folder) ?? []), ...dependenciesOf(entry, folder)]),
    );
  return [...copies.values()];
}

/** Format 5 writes `/name/1.0.0_peer@2.0.0`. */
function splitOldKey(key: string): [name: string, version: string] {
  const [, name = key, version = key] =
    /\/((?:@[^/]+\/)?[^/]+)\/(\d[^_/]*)(?:_.*)?$/.exec(key) ?? [];
  return [name, version];
}
