/** Dart and Flutter: each `pubspec.yaml`, in a pub workspace or by itself. */

import type { EdgeKind, FoundPart, Manifests } from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asString,
  asStrings,
  folderOf,
  foldersUp,
  globMatcher,
  joinPath,
  loadYaml,
  type JsonObject,
} from '@ctxgraph/workspace';
import { command, needsOf, pathFrom } from '../shared/describe';
import { globAt, throughOutsiders } from '../shared/intakes';

export default async function dart({
  files,
  all,
  own,
  read,
  sourcesIn,
}: Manifests): Promise<FoundPart[]> {
  const { parseYaml } = await loadYaml();
  const yamlAt = (folder: string, name = 'pubspec.yaml'): JsonObject =>
    asObject(read(joinPath(folder, name), parseYaml)?.value);

  // Pub's workspaces and Melos's link their packages by name. An outer one takes in those inside it.
  const homes = new Map<string, string>();
  for (const folder of new Set(['.', ...own.map(folderOf)])) {
    const globs = asStrings(yamlAt(folder).workspace ?? yamlAt(folder, 'melos.yaml').packages);
    const isMember = globMatcher(globs.map((glob) => joinPath(folder, glob)));
    const home = homes.get(folder) ?? folder;
    for (const root of globs.length > 0
      ? [folder, ...all.map(folderOf).filter((other) => isMember(other))]
      : [])
      homes.set(root, home);
  }
  const packages = [...new Set([...own.map(folderOf), ...homes.keys()])].flatMap((root) => {
    const name = asString(yamlAt(root).name);
    // The root of a workspace is a package only if it has code.
    return name === undefined || (homes.get(root) === root && sourcesIn(root).length === 0)
      ? []
      : { name, root };
  });

  return packages.map(({ name, root }): FoundPart => {
    const pubspec = yamlAt(root);
    const home = homes.get(root);
    // The overrides of a workspace hold for all its packages, and for what those depend on.
    const overrides = new Map(
      [home ?? root, root].flatMap((folder) =>
        Object.entries(
          asObject(
            yamlAt(folder, 'pubspec_overrides.yaml').dependency_overrides ??
              yamlAt(folder).dependency_overrides,
          ),
        ).map(([other, entry]) => [other, folderIn(folder, entry)] as const),
      ),
    );
    const placed = (
      folder: string,
      table: string,
      kind: EdgeKind,
    ): { name: string; root: string | undefined; kind: EdgeKind }[] =>
      Object.entries(asObject(yamlAt(folder)[table])).map(([other, entry]) => {
        const place = overrides.has(other) ? overrides.get(other) : folderIn(folder, entry);
        const member = packages.find(
          (each) => each.name === other && home !== undefined && homes.get(each.root) === home,
        );
        return { name: other, root: place ?? member?.root, kind };
      });
    const dependencies = [
      ...placed(root, 'dependencies', 'runtime'),
      ...placed(root, 'dev_dependencies', 'tests'),
    ];
    const { needs, intakes } = throughOutsiders(
      files,
      needsOf(dependencies),
      (folder) => packages.some((each) => each.root === folder),
      (folder) => needsOf(placed(folder, 'dependencies', 'runtime')),
    );
    const taken = [
      // An override that it does not name itself is for a dependency of a dependency.
      ...[...overrides].flatMap(([other, folder]) =>
        folder === undefined || dependencies.some((each) => each.name === other) ? [] : folder,
      ),
      ...asArray(asObject(pubspec.flutter).assets)
        .flatMap((asset) => asString(asset) ?? asString(asObject(asset).path) ?? [])
        .map((path) => pathFrom(root, path)),
    ].flatMap((path) => (path === root ? [] : (globAt(files, path) ?? [])));
    const isPinned = [...foldersUp(root)].some((folder) => files.has(joinPath(folder, '.fvmrc')));
    const program = [
      ...(isPinned ? ['fvm'] : []),
      dependencies.some((each) => /^flutter(_test)?$/.test(each.name)) ? 'flutter' : 'dart',
    ];
    const hasTests = files
      .below(joinPath(root, 'test'))
      .some((path) => path.endsWith('_test.dart'));
    return {
      name,
      root,
      manifest: joinPath(root, 'pubspec.yaml'),
      description: asString(pubspec.description)?.replace(/^A new (Flutter|Dart) .*/s, ''),
      keywords: asStrings(pubspec.topics),
      published:
        pubspec.publish_to !== 'none' &&
        pubspec.version !== undefined &&
        (pubspec.repository ?? pubspec.homepage) !== undefined,
      isApplication:
        files.has(joinPath(root, 'lib/main.dart')) || files.hasFolder(joinPath(root, 'bin')),
      needs,
      intakes: [...intakes, ...taken.map((glob) => ({ glob, isShared: true }))],
      libraries: dependencies
        .filter((each) => each.root === undefined && each.kind === 'runtime')
        .map((each) => each.name),
      commands: [
        ...(hasTests ? [command('Test', root, ...program, 'test')] : []),
        command('Lint', root, ...program, 'analyze'),
      ],
    };
  });
}

/** Where a dependency is, if it is given by path. */
function folderIn(folder: string, entry: unknown): string | undefined {
  const path = asString(asObject(entry).path);
  return path === undefined ? undefined : pathFrom(folder, path);
}
