/** Python: each `pyproject.toml` or `setup.py`, in a workspace of uv, Poetry or PDM or by itself. */

import type { FoundPart, Manifests } from '@ctxgraph/model';
import {
  asObject,
  asStrings,
  firstOf,
  folderOf,
  globMatcher,
  got,
  groupBy,
  isInside,
  joinPath,
  loadToml,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import { needsOf, pathFrom } from '../shared/describe';
import { throughOutsiders } from '../shared/intakes';
import { pythonCommands } from './commands';
import { pythonIntakes } from './intakes';
import { metadataOf, normalised, type Requirement } from './metadata';

export default async function python(manifests: Manifests): Promise<FoundPart[]> {
  const { files, all, own, read } = manifests;
  const { parseToml } = await loadToml();
  const tomlIn = (folder: string): JsonObject =>
    read(joinPath(folder, 'pyproject.toml'), parseToml) ?? {};
  const uvIn = (folder: string): JsonObject => asObject(asObject(tomlIn(folder).tool).uv);

  const homes = new Map<string, string>();
  for (const home of own.map(folderOf).filter((folder) => uvIn(folder).workspace)) {
    const { members, exclude } = asObject(uvIn(home).workspace);
    const matcher = (globs: unknown): ((path: string) => boolean) =>
      globMatcher(asStrings(globs).map((glob) => joinPath(home, glob)));
    const [isMember, isExcluded] = [matcher(members), matcher(exclude)];
    for (const root of all.map(folderOf))
      if (root === home || (isMember(root) && !isExcluded(root))) homes.set(root, home);
  }
  const metadata = new Map(
    [...new Set([...own.map(folderOf), ...homes.keys()])].map((root) => [
      root,
      metadataOf(manifests, root, tomlIn(root)),
    ]),
  );
  const projects = [...metadata].flatMap(([root, { name, ...rest }]) =>
    name === undefined ? [] : { root, name, ...rest },
  );
  const byName = groupBy(projects, ({ name }) => normalised(name));

  const downloadedIn = (folder: string): Set<string> =>
    firstOf(['uv.lock', 'poetry.lock'], (name) =>
      read(joinPath(folder, name), (_, text) => downloaded(text)),
    ) ?? new Set();

  const rootOf = (from: string, { name, path }: Requirement): string | undefined => {
    const home = homes.get(from);
    const sourcesIn = (folder: string): [string, JsonObject][] =>
      Object.entries(asObject(uvIn(folder).sources))
        .filter(([key]) => normalised(key) === name)
        .flatMap(([, source]) =>
          [source].flat().map((each): [string, JsonObject] => [folder, asObject(each)]),
        );
    const sources = [...sourcesIn(from), ...(home === undefined ? [] : sourcesIn(home))];
    const local =
      path ??
      firstOf(sources, ([folder, source]) =>
        typeof source.path === 'string' ? pathFrom(folder, source.path) : undefined,
      );
    if (local !== undefined) return local;
    // It is taken from git or from an index, though a project here has its name.
    if (sources[0] ? sources[0][1].workspace !== true : downloadedIn(home ?? from).has(name))
      return undefined;
    const distance = ({ root }: { root: string }): number =>
      (homes.get(root) === home ? 0 : 1000) + relativePath(from, root).split('/').length;
    return byName.get(name)?.toSorted((a, b) => distance(a) - distance(b))[0]?.root;
  };

  return projects.map(({ requirements, requirementFiles, ...project }): FoundPart => {
    const { root } = project;
    const placed = requirements.map((requirement) => ({
      ...requirement,
      root: rootOf(root, requirement),
    }));
    const home = homes.get(root);
    const shared = home === undefined ? [] : got(metadata, home).requirements;
    const { needs, intakes } = throughOutsiders(
      files,
      needsOf(placed),
      (folder) => metadata.has(folder),
      (folder) =>
        needsOf(
          metadataOf(manifests, folder, tomlIn(folder)).requirements.map((requirement) => ({
            ...requirement,
            root: rootOf(folder, requirement),
          })),
        ),
    );
    return {
      ...project,
      needs,
      intakes: [
        ...intakes,
        ...pythonIntakes(manifests, root, tomlIn(root)),
        ...requirementFiles
          .filter((path) => !isInside(root, path) && files.has(path))
          .map((glob) => ({ glob, isShared: true })),
      ],
      libraries: placed
        .filter(
          (each) => !metadata.has(each.root ?? '') && each.kind === 'runtime' && each.name !== '',
        )
        .map(({ name }) => name),
      commands: pythonCommands(manifests, {
        root,
        home,
        requirements,
        shared,
        toml: tomlIn(root),
        top: tomlIn(home ?? root),
      }),
    };
  });
}

/** The packages that a lockfile does not take from a folder. It is long, so it is searched and not parsed. */
function downloaded(lock: string): Set<string> {
  const entries = lock
    .split('[[package]]')
    .filter(
      (entry) => !/^(source = \{ (editable|virtual|directory) |type = "directory")/m.test(entry),
    );
  return new Set(
    entries.flatMap((entry) => /^name = "(.+)"/m.exec(entry)?.[1] ?? []).map(normalised),
  );
}
