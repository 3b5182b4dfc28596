/** The ranges that changed in a manifest or a catalog, which count whether or not a lockfile follows them. */

import { isDeepStrictEqual } from 'node:util';
import type { Graph } from '@ctxgraph/graph';
import {
  asObject,
  asString,
  asStringMap,
  folderOf,
  foldersUp,
  isInside,
  isObject,
  nameOf,
  type JsonObject,
  type Manifest,
} from '@ctxgraph/workspace';
import satisfies from 'semver/functions/satisfies.js';
import type { Update } from '../lockfiles/change';
import { DEPENDENCY_FIELDS, namesIn } from '../lockfiles/lockfile';
import type { Snapshot, Snapshots } from './snapshot';

const CATALOGS = ['catalog', 'catalogs'];
/** Settings that do nothing but steer what is written into the lockfile. */
const SHOWN_BY_LOCKFILE = [
  'overrides',
  'resolutions',
  'patchedDependencies',
  'minimumReleaseAge',
  'minimumReleaseAgeExclude',
];

export interface RangeChange {
  updates: Update[];
  /** The file before and after, without what the updates account for. */
  rest: [JsonObject, JsonObject];
}

/**
 * `undefined` if the file is new or gone.
 * @param isLocked whether the lockfile beside the file changed too, and was compared.
 */
export function rangeChange(
  graph: Graph,
  snapshots: Snapshots,
  importing: Map<string, string[]>,
  path: string,
  isLocked: boolean,
): RangeChange | undefined {
  const { before, after } = snapshots;
  const [was, is] = [before.settings(path), after.settings(path)];
  if (!was || !is) return undefined;
  const home = folderOf(path);
  const isManifest = nameOf(path) === 'package.json';
  const manifests = new Map(
    [
      after.manifest('.'),
      after.manifest(home),
      ...[...graph.projects.values()].map(({ manifest }) => manifest),
    ].flatMap((manifest) => (manifest ? [[manifest.folder, manifest]] : [])),
  );
  const locals = new Map([...manifests.values()].map(({ name, folder }) => [name, folder]));
  const isLinked = (snapshot: Snapshot, name: string, range: string | undefined): boolean => {
    if (range?.startsWith('workspace:')) return true;
    const folder = locals.get(name);
    if (range === undefined || folder === undefined || importing.has(name)) return false;
    const version = asString(snapshot.manifest(folder)?.json.version);
    return range === '*' || (version !== undefined && satisfies(version, range));
  };

  const updatesIn = (old: Manifest, current: Manifest): Update[] => {
    const { folder } = current;
    return [...new Set([...namesIn(old.json), ...namesIn(current.json)])].flatMap((name) => {
      const [olds, news] = [rangesOf(before, old, name), rangesOf(after, current, name)];
      const changed = (news.length > 0 ? news : [undefined])
        .map((to, place) => ({ from: olds[place] ?? olds[0], to }))
        .find(({ from, to }) => from !== to);
      if (!changed) return [];
      const { from, to } = changed;
      if (
        (from === undefined || isLinked(before, name, from)) &&
        (to === undefined || isLinked(after, name, to))
      )
        return [];
      const serves = (start: string): boolean =>
        [...foldersUp(start)].find(
          (above) => above === folder || installs(manifests.get(above), name),
        ) === folder;
      const files = (importing.get(name) ?? []).filter((file) => serves(folderOf(file)));
      const versions = { name, before: from ?? null, after: to ?? null };
      return { ...versions, change: 'range', folder, isDeclared: true, files, serves };
    });
  };

  const [old, current] = [before.manifest(home), after.manifest(home)];
  const hasNewCatalogs = !isDeepStrictEqual(catalogsIn(was), catalogsIn(is));
  const updates = [
    ...(isManifest && old && current ? updatesIn(old, current) : []),
    ...[...manifests.values()]
      .filter(({ folder }) => (folder === home ? !isManifest : isInside(home, folder)))
      .flatMap((manifest) => (hasNewCatalogs ? updatesIn(manifest, manifest) : [])),
  ];

  // An override may take its range from a catalog, and then only the lockfile shows who gets it.
  const overrides = after.sections(home).map((each) => [each.overrides, each.resolutions]);
  const known = [
    ...(isLocked ? SHOWN_BY_LOCKFILE : []),
    ...(isLocked || !JSON.stringify(overrides).includes('"catalog:') ? CATALOGS : []),
  ];
  /** Whether a package is depended on at all, and how, can change the build in ways that no range does. */
  const standing = (snapshot: Snapshot, json: JsonObject): JsonObject =>
    Object.fromEntries(
      DEPENDENCY_FIELDS.map((field) => [
        field,
        Object.entries(asStringMap(json[field]))
          .filter(
            ([name, range]) =>
              (isLinked(snapshot, name, range) && !updates.some((each) => each.name === name)) ||
              (old && current && isMoved(old, current, name)),
          )
          .map(([name]) => name)
          .sort(),
      ]),
    );
  return {
    updates,
    rest: [
      { ...without(was, known), ...standing(before, was) },
      { ...without(is, known), ...standing(after, is) },
    ],
  };
}

/** The one that is installed first, and that of a peer last. */
function rangesOf(snapshot: Snapshot, { folder, json }: Manifest, name: string): string[] {
  return DEPENDENCY_FIELDS.toReversed().flatMap((field) => {
    const range = asObject(json[field])[name];
    return typeof range === 'string' ? snapshot.range(folder, name, range) : [];
  });
}

/** As from `devDependencies` to `dependencies`. */
function isMoved(before: Manifest, after: Manifest, name: string): boolean {
  const fieldsOf = ({ json }: Manifest): string =>
    DEPENDENCY_FIELDS.filter((field) => name in asObject(json[field])).join();
  return (
    before.dependencies.has(name) &&
    after.dependencies.has(name) &&
    fieldsOf(before) !== fieldsOf(after)
  );
}

/** A peer alone may be provided from above. */
function installs(manifest: Manifest | undefined, name: string): boolean {
  return ['dependencies', 'devDependencies', 'optionalDependencies'].some(
    (field) => name in asObject(manifest?.json[field]),
  );
}

function catalogsIn(json: JsonObject): unknown[] {
  return [json, asObject(json.workspaces)].flatMap((each) => CATALOGS.map((key) => each[key]));
}

/** Also in the two fields of a manifest that hold a package manager's settings. */
function without(json: JsonObject, keys: string[]): JsonObject {
  return Object.fromEntries(
    Object.entries(json).flatMap(([key, value]): [string, unknown][] => {
      if (keys.includes(key)) return [];
      if ((key !== 'pnpm' && key !== 'workspaces') || !isObject(value)) return [[key, value]];
      const left = without(value, keys);
      return Object.keys(left).length > 0 ? [[key, left]] : [];
    }),
  );
}
