/** `bun.lock`, which lists a copy that is not hoisted under the names of the packages above it. */

import {
  asArray,
  asObject,
  asString,
  firstOf,
  isObject,
  once,
  parseJsonObject,
} from '@ctxgraph/workspace';
import {
  hashesIn,
  linkTo,
  namesIn,
  resolved,
  splitName,
  unknownVersion,
  type Lockfile,
  type Package,
  type Surroundings,
} from './lockfile';

const FORMATS: unknown[] = [0, 1, 2];

export function readBun(path: string, text: string, around: Surroundings): Lockfile {
  const json = parseJsonObject(path, text);
  if (!FORMATS.includes(json.lockfileVersion)) throw unknownVersion(path, json.lockfileVersion);
  const [workspaces, patches] = [asObject(json.workspaces), asObject(json.patchedDependencies)];
  const importers: Lockfile['importers'] = new Map();
  const installed = new Map<string, Package>();
  const findFrom = (key: string, name: string): Package | undefined =>
    firstOf(prefixesOf(key), (prefix) => installed.get(prefix + name));

  for (const [key, value] of Object.entries(asObject(json.packages))) {
    const [resolution, ...rest] = asArray(value);
    const [name, version] = splitName(String(resolution));
    installed.set(
      key,
      version.startsWith('workspace:')
        ? linkTo(name, version.slice('workspace:'.length), importers, around)
        : {
            name,
            version,
            hashes: rest.flatMap(hashesIn).filter((hash) => /^sha\d+-/.test(hash)),
            patch: asString(patches[String(resolution)]),
            dependencies: once(() =>
              resolved(namesIn(rest.find(isObject)), (each) => findFrom(key, each)),
            ),
          },
    );
  }
  const find = (folder: string, name: string): Package | undefined =>
    findFrom(folder === '.' ? '' : (asString(asObject(workspaces[folder]).name) ?? ''), name);
  for (const [place, entry] of Object.entries(workspaces)) {
    const folder = place || '.';
    importers.set(
      folder,
      resolved(namesIn(entry), (name) => find(folder, name)),
    );
  }
  return { importers, find, packages: [...installed.values()] };
}

/** For `a/@b/c`: `a/@b/c/`, `a/` and the empty one. */
function prefixesOf(key: string): string[] {
  const names = key.match(/(@[^/]+\/)?[^/]+/g) ?? [];
  return [...names.map((_, left) => `${names.slice(0, names.length - left).join('/')}/`), ''];
}
