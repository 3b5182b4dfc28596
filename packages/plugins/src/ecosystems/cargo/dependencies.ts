/** What a crate depends on, by its manifest, its workspace's patches and the lockfile. */

import type { EdgeKind } from '@ctxgraph/model';
import { append, asObject, asString, closure, type JsonObject } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';

const TABLES: Record<string, EdgeKind> = {
  dependencies: 'runtime',
  'dev-dependencies': 'tests',
  dev_dependencies: 'tests',
  'build-dependencies': 'config',
  build_dependencies: 'config',
};

export interface Dependency {
  /** The crate's own name, whatever this manifest renames it to. */
  name: string;
  /** The name that this manifest gives it, if a feature must turn it on. */
  feature: string | undefined;
  root: string | undefined;
  kind: EdgeKind;
}

/** A crate from a registry or from git, for which the build takes a folder. */
export interface Patch {
  name: string;
  root: string;
}

/** @param settings a workspace's manifest, or Cargo's config there. */
export function patchesIn(home: string, settings: JsonObject | undefined): Patch[] {
  return [...Object.values(asObject(settings?.patch)), settings?.replace]
    .flatMap((table) => Object.entries(asObject(table)))
    .flatMap(([key, value]) => {
      const path = asString(asObject(value).path);
      // A key of `[replace]` is as in `log:0.4.0` or `https://host/index#log@0.4.0`.
      const name = asString(asObject(value).package) ?? key.replace(/^.*#|[:@][^:@#]*$/g, '');
      return path === undefined ? [] : { name, root: pathFrom(home, path) };
    });
}

export function dependenciesOf(
  folder: string,
  manifest: JsonObject | undefined,
  { home, top, patches }: { home: string; top: JsonObject | undefined; patches: Patch[] },
): Dependency[] {
  const shared = asObject(asObject(top?.workspace).dependencies);
  const holders = [manifest, ...Object.values(asObject(manifest?.target))].map(asObject);
  return holders.flatMap((holder) =>
    Object.entries(TABLES).flatMap(([table, kind]) =>
      Object.entries(asObject(holder[table])).map(([key, stated]): Dependency => {
        const isInherited = asObject(stated).workspace === true;
        const entry = asObject(isInherited ? shared[key] : stated);
        const name = asString(entry.package) ?? key;
        const path = asString(entry.path);
        const root =
          path === undefined
            ? patches.find((patch) => patch.name === name)?.root
            : pathFrom(isInherited ? home : folder, path);
        return { name, feature: asObject(stated).optional === true ? key : undefined, root, kind };
      }),
    ),
  );
}

export interface Lock {
  /** Whether it holds more than one crate of a name. */
  isAmbiguous: (name: string) => boolean;
  /** The crates that get a crate by way of one from a registry or from git. */
  indirectUsersOf: (name: string) => Set<string>;
}

/** A `Cargo.lock` is long, so it is searched and not parsed. */
export function readLock(_: string, text: string): Lock {
  let users: Map<string, { name: string; isDownloaded: boolean }[]> | undefined;
  const names: string[] = text.match(/(?<=^\[\[package\]\]\nname = ")[^"]+/gm) ?? [];
  return {
    isAmbiguous: (name) => names.indexOf(name) !== names.lastIndexOf(name),
    indirectUsersOf(used) {
      const known = (users ??= usersIn(text));
      const downloaded = closure([used], (name) =>
        (known.get(name) ?? []).flatMap((user) => (user.isDownloaded ? user.name : [])),
      );
      downloaded.delete(used);
      return new Set(
        [...downloaded].flatMap((each) => known.get(each) ?? []).map(({ name }) => name),
      );
    },
  };
}

function usersIn(lock: string): Map<string, { name: string; isDownloaded: boolean }[]> {
  const users = new Map<string, { name: string; isDownloaded: boolean }[]>();
  for (const entry of lock.split('[[package]]')) {
    const name = /^name = "(.+)"/m.exec(entry)?.[1];
    if (name === undefined) continue;
    const user = { name, isDownloaded: /^source = /m.test(entry) };
    for (const used of entry.match(/(?<=^ +")[\w-]+/gm) ?? []) append(users, used, user);
  }
  return users;
}
