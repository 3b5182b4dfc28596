/** Cargo: the members of each workspace, and crates that stand alone. */

import {
  asObject,
  asString,
  asStrings,
  closure,
  folderOf,
  globMatcher,
  isInside,
  joinPath,
  loadToml,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { EdgeKind, PartCommand } from '../model';
import { command, needsOf, pathFrom, type FoundPart, type Manifests } from './language';

const TABLES: Record<string, EdgeKind> = {
  dependencies: 'runtime',
  'dev-dependencies': 'tests',
  dev_dependencies: 'tests',
  'build-dependencies': 'config',
  build_dependencies: 'config',
};

interface Dependency {
  /** The crate's own name, whatever this manifest renames it to. */
  name: string;
  root: string | undefined;
  kind: EdgeKind;
}

export default async function cargo({ files, all, own, read }: Manifests): Promise<FoundPart[]> {
  const { parseToml } = await loadToml();
  const manifestIn = (folder: string): JsonObject | undefined =>
    read(joinPath(folder, 'Cargo.toml'), parseToml);
  const isExcluded = (home: string, folder: string): boolean => {
    const { exclude, members } = asObject(manifestIn(home)?.workspace);
    const holds = (paths: unknown): boolean =>
      asStrings(paths).some((path) => `${folder}/`.startsWith(`${joinPath(home, path)}/`));
    return holds(exclude) && !holds(members);
  };

  // Each crate, with the folder of its workspace.
  const homes = new Map<string, string>();
  const workspaces = own
    .map(folderOf)
    .filter((folder) => manifestIn(folder)?.workspace !== undefined);
  for (const home of workspaces) {
    if (workspaces.some((outer) => outer !== home && isExcluded(outer, home))) continue;
    const isMember = globMatcher(
      asStrings(asObject(manifestIn(home)?.workspace).members).map((glob) => joinPath(home, glob)),
    );
    const isFree = (folder: string): boolean =>
      !isExcluded(home, folder) && !workspaces.includes(folder);
    const listed = all.map(folderOf).filter((folder) => isMember(folder) && isFree(folder));
    // What a member names by path is a member too.
    const members = closure([home, ...listed], (folder) =>
      dependenciesOf(folder, manifestIn(folder), home, manifestIn(home)).flatMap(({ root }) =>
        root !== undefined && isInside(home, root) && isFree(root) ? root : [],
      ),
    );
    for (const folder of members) homes.set(folder, home);
  }
  for (const folder of own.map(folderOf)) {
    if (!homes.has(folder) && !workspaces.some((home) => isInside(home, folder)))
      homes.set(folder, folder);
  }

  return [...homes].flatMap(([root, home]): FoundPart[] => {
    const [manifest, workspace] = [manifestIn(root), asObject(manifestIn(home)?.workspace)];
    const field = (key: string): unknown => {
      const value = asObject(manifest?.package)[key];
      return asObject(value).workspace === true ? asObject(workspace.package)[key] : value;
    };
    const name = asString(field('name'));
    if (name === undefined) return [];
    const dependencies = dependenciesOf(root, manifest, home, manifestIn(home));
    const script = field('build') ?? 'build.rs';
    const commands = (...selection: string[]): PartCommand[] => [
      command('Test', home, 'cargo', 'test', ...selection),
      command('Lint', home, 'cargo', 'clippy', ...selection, '--all-targets'),
      command('Build', home, 'cargo', 'build', ...selection),
    ];
    return [
      {
        name,
        root,
        manifest: joinPath(root, 'Cargo.toml'),
        description: asString(field('description')),
        keywords: asStrings(field('keywords')),
        // Few private crates say so, but crates.io takes none without these.
        published:
          field('publish') !== false &&
          !Array.isArray(field('publish')) &&
          [field('version'), field('description'), field('license') ?? field('license-file')].every(
            Boolean,
          ),
        isApplication:
          manifest?.bin !== undefined ||
          files.has(joinPath(root, 'src/main.rs')) ||
          files.hasFolder(joinPath(root, 'src/bin')),
        needs: needsOf(dependencies),
        libraries: dependencies
          .filter((each) => each.kind === 'runtime' && !homes.has(each.root ?? ''))
          .map((each) => each.name),
        commands: commands('-p', name),
        commandsForAll: workspaces.includes(home) ? commands('--workspace') : [],
        notFollowed:
          typeof script === 'string' && files.has(joinPath(root, script))
            ? [`what \`${script}\` reads or generates`]
            : [],
      },
    ];
  });
}

function dependenciesOf(
  folder: string,
  manifest: JsonObject | undefined,
  home: string,
  top: JsonObject | undefined,
): Dependency[] {
  const shared = asObject(asObject(top?.workspace).dependencies);
  const patches = Object.values(asObject(top?.patch)).flatMap((table) =>
    Object.entries(asObject(table)),
  );
  const holders = [manifest, ...Object.values(asObject(manifest?.target))].map(asObject);
  return holders.flatMap((holder) =>
    Object.entries(TABLES).flatMap(([table, kind]) =>
      Object.entries(asObject(holder[table])).map(([key, stated]): Dependency => {
        const isInherited = asObject(stated).workspace === true;
        const entry = asObject(isInherited ? shared[key] : stated);
        const name = asString(entry.package) ?? key;
        const path = asString(entry.path);
        if (path !== undefined)
          return { name, root: pathFrom(isInherited ? home : folder, path), kind };
        const patch = patches.find(([other, value]) => (asObject(value).package ?? other) === name);
        const patched = asString(asObject(patch?.[1]).path);
        return { name, root: patched === undefined ? undefined : pathFrom(home, patched), kind };
      }),
    ),
  );
}
