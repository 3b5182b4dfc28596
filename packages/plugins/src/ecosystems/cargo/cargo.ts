/** Cargo: the members of each workspace, and crates that stand alone. */

import type { FoundPart, Intake, Manifests, PartCommand } from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asString,
  asStrings,
  closure,
  firstOf,
  folderOf,
  foldersUp,
  globMatcher,
  got,
  isInside,
  joinPath,
  loadToml,
  memo,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { command, needsOf, pathFrom } from '../shared/describe';
import { globAt, throughOutsiders } from '../shared/intakes';
import {
  dependenciesOf,
  patchesIn,
  readLock,
  type Dependency,
  type Lock,
  type Patch,
} from './dependencies';
import { featureFlags } from './features';

export default async function cargo({
  files,
  all,
  own,
  read,
  sourcesIn,
}: Manifests): Promise<FoundPart[]> {
  const { parseToml } = await loadToml();
  const manifestIn = (folder: string): JsonObject | undefined =>
    read(joinPath(folder, 'Cargo.toml'), parseToml);
  const isExcluded = (home: string, folder: string): boolean => {
    const { exclude, members } = asObject(manifestIn(home)?.workspace);
    const holds = (paths: unknown): boolean =>
      asStrings(paths).some((path) => `${folder}/`.startsWith(`${joinPath(home, path)}/`));
    return holds(exclude) && !holds(members);
  };

  const lockIn = (home: string): Lock | undefined => read(joinPath(home, 'Cargo.lock'), readLock);
  const knownPatches = new Map<string, Patch[]>();
  const patchesOf = (home: string): Patch[] =>
    memo(knownPatches, home, () => [
      ...[...foldersUp(home)].flatMap((folder) =>
        patchesIn(folder, read(joinPath(folder, '.cargo/config.toml'), parseToml)),
      ),
      ...patchesIn(home, manifestIn(home)),
    ]);
  /** A crate inherits from its own workspace, and is patched by the one that builds it. */
  const dependenciesIn = (folder: string, home: string, builder = home): Dependency[] =>
    dependenciesOf(folder, manifestIn(folder), {
      home,
      top: manifestIn(home),
      patches: patchesOf(builder),
    });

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
      dependenciesIn(folder, home).flatMap(({ root }) =>
        root !== undefined && isInside(home, root) && isFree(root) ? root : [],
      ),
    );
    for (const folder of members) homes.set(folder, home);
  }
  for (const folder of own.map(folderOf)) {
    if (!homes.has(folder) && !workspaces.some((home) => isInside(home, folder)))
      homes.set(folder, folder);
  }

  const dependenciesByRoot = new Map(
    [...homes].map(([root, home]) => [root, dependenciesIn(root, home)]),
  );
  const inWorkspace = new Map<string, Dependency[]>();
  const allDependencies = (home: string): Dependency[] =>
    memo(inWorkspace, home, () =>
      [...dependenciesByRoot].flatMap(([root, list]) => (homes.get(root) === home ? list : [])),
    );
  // A patch also reaches a crate by way of its downloaded dependencies, which only a lockfile shows.
  const isPatchedBelow = (name: string, root: string, home: string, patch: Patch): boolean =>
    lockIn(home)?.indirectUsersOf(patch.name).has(name) ??
    (got(dependenciesByRoot, root).some((each) => each.root === undefined) &&
      !(homes.has(patch.root) && allDependencies(home).some((each) => each.root === patch.root)));
  const isNightly = (home: string): boolean =>
    firstOf(foldersUp(home), (folder) =>
      firstOf(['rust-toolchain.toml', 'rust-toolchain'], (file) =>
        read(joinPath(folder, file), (_, text) => /^(channel *= *["'])?nightly/m.test(text)),
      ),
    ) === true;

  return [...homes].flatMap(([root, home]): FoundPart[] => {
    const [manifest, workspace] = [manifestIn(root), asObject(manifestIn(home)?.workspace)];
    const field = (key: string): unknown => {
      const value = asObject(manifest?.package)[key];
      return asObject(value).workspace === true ? asObject(workspace.package)[key] : value;
    };
    const name = asString(field('name'));
    if (name === undefined) return [];
    const dependencies = got(dependenciesByRoot, root);
    const script = field('build') ?? 'build.rs';
    const { needs, intakes } = throughOutsiders(
      files,
      needsOf(dependencies),
      (folder) => homes.has(folder),
      (folder) => {
        const above = [...foldersUp(folder)].find((each) => manifestIn(each)?.workspace);
        return needsOf(dependenciesIn(folder, above ?? folder, home));
      },
    );
    const targets = ['lib', 'bin', 'test', 'example', 'bench'].flatMap((kind) =>
      asArray([manifest?.[kind]].flat()).map((target) => asObject(target).path),
    );
    const taken = [
      ...asStrings([...targets, script])
        .map((path) => pathFrom(root, path))
        .filter((path) => !isInside(root, path)),
      ...patchesOf(home)
        .filter((patch) => patch.root !== root && isPatchedBelow(name, root, home, patch))
        .map((patch) => patch.root),
    ].flatMap((path): Intake[] => {
      const glob = globAt(files, path);
      return glob === undefined ? [] : [{ glob }];
    });

    const features = featureFlags({
      manifest: manifest ?? {},
      optional: dependencies.flatMap(({ feature }) => feature ?? []),
      sources: sourcesIn(root),
      isNightly: isNightly(home),
    });
    // `-p` is refused where the build holds another crate of that name, such as an older release.
    const isAmbiguous =
      lockIn(home)?.isAmbiguous(name) === true ||
      allDependencies(home).some((each) => each.name === name && each.root !== root);
    const byPath = ['--manifest-path', relativePath(home, joinPath(root, 'Cargo.toml'))];
    // The manifest at the top stands for the default members, of which this need not be one.
    const isHidden = root === home && workspace['default-members'] !== undefined;
    // Under the first resolver, `--features` goes to the crate at the top, whatever `-p` names.
    const isMisled =
      root !== home && features.tests.flat().length > 0 && hasFirstResolver(manifestIn(home));
    const selection =
      isAmbiguous || isMisled ? (isHidden ? ['--workspace'] : byPath) : ['-p', name];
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
        needs,
        intakes: [...intakes, ...taken],
        libraries: dependencies
          .filter((each) => each.kind === 'runtime' && !homes.has(each.root ?? ''))
          .map((each) => each.name),
        commands: commandsFor(home, selection, features),
        commandsForAll: workspaces.includes(home) ? commandsFor(home, ['--workspace']) : [],
        notFollowed:
          typeof script === 'string' && files.has(joinPath(root, script))
            ? [`what \`${script}\` reads or generates`]
            : [],
      },
    ];
  });
}

/** Whether a manifest is that of a crate, and its workspace resolves features as before the 2021 edition. */
function hasFirstResolver(top: JsonObject | undefined): boolean {
  const [crate, workspace] = [asObject(top?.package), asObject(top?.workspace)];
  const edition =
    asString(crate.edition) ?? asString(asObject(workspace.package).edition) ?? '2015';
  const resolver = workspace.resolver ?? crate.resolver ?? (edition < '2021' ? '1' : '2');
  return top?.package !== undefined && resolver === '1';
}

function commandsFor(
  home: string,
  selection: string[],
  { build, tests }: { build: string[]; tests: string[][] } = { build: [], tests: [[]] },
): PartCommand[] {
  return [
    ...tests.map((flags, place) => ({
      ...command('Test', home, 'cargo', 'test', ...selection, ...flags),
      ...(place > 0 && { isFurther: true }),
    })),
    command('Lint', home, 'cargo', 'clippy', ...selection, ...build, '--all-targets'),
    command('Build', home, 'cargo', 'build', ...selection, ...build),
  ];
}
