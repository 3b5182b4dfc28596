/** `package-lock.json` and `npm-shrinkwrap.json`, which list the folders of `node_modules`. */

import {
  asObject,
  asString,
  firstOf,
  foldersUp,
  InputError,
  isObject,
  joinPath,
  once,
  parseJsonObject,
  type JsonObject,
} from '@ctxgraph/workspace';
import {
  hashesIn,
  linkTo,
  namesIn,
  resolved,
  sourceAt,
  splitName,
  unknownVersion,
  type Lockfile,
  type Package,
  type Surroundings,
} from './lockfile';

const INSTALLED = /^(?:.*\/)?node_modules\/(.+)$/;

export function readNpm(path: string, text: string, around: Surroundings): Lockfile {
  const { lockfileVersion: format, packages, dependencies } = parseJsonObject(path, text);
  if (format !== 1 && format !== 2 && format !== 3) throw unknownVersion(path, format);
  if (format !== 1 && !isObject(packages)) throw new InputError(`${path}: it has no "packages".`);
  const entries: [string, unknown][] =
    format === 1 ? [['', {}], ...flattened('.', dependencies)] : Object.entries(asObject(packages));

  const importers: Lockfile['importers'] = new Map();
  const installed = new Map<string, Package>();
  const find = (folder: string, name: string): Package | undefined =>
    firstOf(foldersUp(folder), (above) => installed.get(joinPath(above, 'node_modules', name)));
  for (const [place, value] of entries) {
    const name = INSTALLED.exec(place)?.[1];
    if (name === undefined) continue;
    const entry = asObject(value);
    const address = asString(entry.resolved);
    installed.set(
      place,
      entry.link === true
        ? linkTo(name, address ?? '.', importers, around)
        : {
            name: asString(entry.name) ?? name,
            version: asString(entry.version) ?? address ?? 'unknown',
            source: sourceAt(address),
            hashes: hashesIn(entry.integrity),
            dependencies: once(() =>
              resolved(
                namesIn(entry, ['dependencies', 'optionalDependencies', 'peerDependencies']),
                (each) => find(place, each),
              ),
            ),
          },
    );
  }
  for (const [place, entry] of entries) {
    if (INSTALLED.test(place)) continue;
    const folder = place || '.';
    const names = [...namesIn(entry), ...namesIn(around.manifest(folder)?.json)];
    importers.set(
      folder,
      resolved(names, (name) => find(folder, name)),
    );
  }
  return { importers, find, packages: [...installed.values()] };
}

/** The nested entries of the first format, as the later ones list them. */
function flattened(folder: string, nested: unknown): [string, JsonObject][] {
  return Object.entries(asObject(nested)).flatMap(([name, value]) => {
    const { version, resolved: address, integrity, requires, dependencies } = asObject(value);
    const place = joinPath(folder, 'node_modules', name);
    const alias = /^npm:(.+)/.exec(String(version))?.[1];
    const [real, number] = alias === undefined ? [name, version] : splitName(alias);
    const entry = {
      name: real,
      version: number,
      resolved: address,
      integrity,
      dependencies: requires,
    };
    return [[place, entry], ...flattened(place, dependencies)];
  });
}
