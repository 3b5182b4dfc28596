/** Nx's generators, executors and migrations, and Angular's schematics and builders, which share a format. */

import {
  absolute,
  isFixture,
  located,
  memberOf,
  type Convention,
  type Entrance,
  type Runnable,
  type SiteReader,
} from '@ctxgraph/model';
import {
  asObject,
  asString,
  asStrings,
  folderOf,
  foldersUp,
  joinPath,
  nameOf,
  pathsBelow,
  sortedUnique,
} from '@ctxgraph/workspace';

const COLLECTION =
  /(^|\/)([\w-]*collection|generators|executors|builders|migrations?|schematics)\.json$/;
const KINDS = {
  generators: 'Nx generator',
  executors: 'Nx executor',
  schematics: 'schematic',
  builders: 'Angular builder',
};
const SCHEMATICS = ['@angular-devkit/schematics'];

export const collections: Convention = {
  name: 'Collections',
  isUniversal: true,
  loadingCalls: [
    { name: 'runSchematic', takes: 'name', argument: 0 },
    { name: 'runSchematicAsync', takes: 'name', argument: 0 },
    { name: 'runExternalSchematic', takes: 'name', argument: 1, collection: 0 },
    { name: 'runExternalSchematicAsync', takes: 'name', argument: 1, collection: 0 },
    { name: 'scheduleBuilder', takes: 'name', argument: 0 },
    { name: 'schematic', takes: 'name', argument: 0, packages: SCHEMATICS },
    { name: 'externalSchematic', takes: 'name', argument: 1, collection: 0, packages: SCHEMATICS },
    { name: 'url', takes: 'folder', argument: 0, packages: SCHEMATICS },
    {
      name: 'generateFiles',
      takes: 'folder',
      argument: 1,
      packages: ['@nx/devkit', '@nrwl/devkit'],
    },
  ],
  read(site) {
    if (site.folder !== '.') return {};
    const found = site.paths
      .filter((path) => path.endsWith('.json') && COLLECTION.test(path) && !isFixture(path))
      .flatMap((collection) => listedIn(collection, site));
    return {
      entrances: found.map(({ entrance }) => entrance),
      runnables: found.map(({ runnable }) => runnable),
      loads: found.map(({ runnable: { factory } }) => ({
        by: factory,
        loaded: pathsBelow(site.paths, joinPath(folderOf(factory), 'files')),
      })),
    };
  },
};

function listedIn(
  collection: string,
  { files, settings, locate }: SiteReader,
): { entrance: Entrance; runnable: Runnable }[] {
  const folder = folderOf(collection);
  const manifest = [...foldersUp(folder)]
    .map((above) => joinPath(above, 'package.json'))
    .find((path) => files.has(path));
  const packageName = asString(memberOf(settings(manifest ?? '').value, 'name'));
  const filesAt = (value: unknown): string[] =>
    asStrings(value).flatMap((given) => {
      const path = given.replace(/#.*/, '');
      // A published collection may point into the build's output.
      const places = [path, path.replace(/^(\.\/)?dist\//, './')];
      return locate(
        places.map((place) => absolute(located(folder, place))),
        folder,
      ).slice(0, 1);
    });

  return Object.entries(KINDS).flatMap(([key, kind]) =>
    settings(collection)
      .entries(key)
      .flatMap(([name, value]) => {
        const { factory, implementation, batchImplementation, schema, aliases } = asObject(value);
        const names = [name, ...asStrings(aliases)];
        return sortedUnique([factory, implementation, batchImplementation].flatMap(filesAt)).map(
          (file) => ({
            // Nobody runs a migration by its name, which is long.
            entrance: nameOf(collection).startsWith('migration')
              ? { file, kind: 'migration' }
              : { file, kind, name },
            runnable: {
              names: [...names, ...names.map((each) => `${String(packageName)}:${each}`)],
              collection,
              packageName,
              factory: file,
              needs: [file, ...filesAt(schema)],
            },
          }),
        );
      }),
  );
}
