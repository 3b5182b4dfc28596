/** Dart and Flutter: each `pubspec.yaml`, in a pub workspace or by itself. */

import {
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
import type { EdgeKind } from '../model';
import { command, needsOf, pathFrom, type FoundPart, type Manifests } from './language';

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
    const overrides = asObject(
      yamlAt(root, 'pubspec_overrides.yaml').dependency_overrides ?? pubspec.dependency_overrides,
    );
    const placed = (
      table: unknown,
      kind: EdgeKind,
    ): { name: string; root: string | undefined; kind: EdgeKind }[] =>
      Object.entries(asObject(table)).map(([other, entry]) => {
        const path = asString(asObject(overrides[other] ?? entry).path);
        const member = packages.find(
          (each) => each.name === other && home !== undefined && homes.get(each.root) === home,
        );
        return {
          name: other,
          root: path === undefined ? member?.root : pathFrom(root, path),
          kind,
        };
      });
    const dependencies = [
      ...placed(pubspec.dependencies, 'runtime'),
      ...placed(pubspec.dev_dependencies, 'tests'),
    ];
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
      needs: needsOf(dependencies),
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
