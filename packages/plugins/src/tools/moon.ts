/** moon: the dependencies between projects that `moon.yml` declares. */

import type { Convention } from '@ctxgraph/model';
import {
  asArray,
  asObject,
  asString,
  asStringMap,
  asStrings,
  closure,
  folderOf,
  globMatcher,
  InputError,
  isObject,
  joinPath,
  loadYaml,
  nameOf,
  type Files,
  type JsonObject,
} from '@ctxgraph/workspace';

const EXTENSIONS = ['yml', 'yaml', 'json', 'jsonc'];

export const moon: Convention = {
  name: 'moon',
  async projectEdges(files, packageNames, warnings) {
    const path = configAt(files, '.moon/workspace') ?? configAt(files, '.config/moon/workspace');
    if (path === undefined) return [];
    const { parseYaml } = await loadYaml();
    const read = (config: string | undefined): JsonObject => {
      if (config === undefined) return {};
      try {
        return /\.ya?ml$/.test(config)
          ? asObject(parseYaml(config, files.read(config)).value)
          : asObject(files.readJson(config));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warnings.push(`${error.message} The dependencies that it declares are left out.`);
        return {};
      }
    };

    const projects = sourcesOf(read(path).projects, files).map(([id, root]) => {
      const config = read(configAt(files, joinPath(root, 'moon')));
      return { id: asString(config.id) ?? id, root, config };
    });
    // A package's name is an alias of its project, which an id overrides.
    const roots = new Map([
      ...packageNames,
      ...projects.map(({ id, root }): [string, string] => [id, root]),
    ]);
    const rootsFor = (scope: string): string[] =>
      scope.startsWith('#')
        ? projects
            .filter(({ config }) => asStrings(config.tags).includes(scope.slice(1)))
            .map(({ root }) => root)
        : asStrings(roots.get(scope));
    for (const { root, config } of projects) {
      // `~` is the project itself, and `^` its dependencies.
      const unknown = scopesNeededBy(config).filter((id) => !/^[#~^]/.test(id) && !roots.has(id));
      for (const id of new Set(unknown))
        warnings.push(
          `The moon project in ${root} depends on "${id}", which ${path} does not lead to. That dependency is left out; check the id.`,
        );
    }
    return projects.flatMap(({ root, config }) =>
      scopesNeededBy(config)
        .flatMap(rootsFor)
        .map((to) => ({ from: root, to })),
    );
  },
};

function configAt(files: Files, stem: string): string | undefined {
  return EXTENSIONS.map((extension) => `${stem}.${extension}`).find((path) => files.has(path));
}

/** The id and folder of each project, from a map, a list of globs, or `sources` and `globs`. */
function sourcesOf(setting: unknown, files: Files): [id: string, root: string][] {
  const { globs, sources, globFormat } = asObject(setting);
  const isMixed = Array.isArray(globs) || isObject(sources);
  const mapped = Object.entries(asStringMap(isMixed ? sources : asObject(setting))).map(
    ([id, root]): [string, string] => [id, joinPath(`./${root}`)],
  );
  const patterns = asStrings(isMixed ? globs : asArray(setting)).map((glob) =>
    glob.replace(/^(!?)\.?\/(?=.)/, '$1').replace(/\/$/, ''),
  );
  if (patterns.length === 0) return mapped;
  // A glob selects folders, or the configs in them.
  const matches = globMatcher(patterns, false);
  const folders = closure(files.paths.map(folderOf), (folder) => [folderOf(folder)]);
  const found = new Set([
    ...[...folders].filter((folder) => (folder === '.' ? patterns.includes('.') : matches(folder))),
    ...files.paths
      .filter((path) => /^moon\.\w+$/.test(nameOf(path)) && matches(path))
      .map(folderOf),
  ]);
  for (const [, root] of mapped) found.delete(root);
  const idOf = (root: string): string =>
    root === '.' ? 'root' : globFormat === 'source-path' ? root : nameOf(root);
  return [...[...found].map((root): [string, string] => [idOf(root), root]), ...mapped];
}

/** The ids and `#tags` that a project's config names, in `dependsOn` and before the colon of its tasks' `deps`. */
function scopesNeededBy({ dependsOn, tasks }: JsonObject): string[] {
  const named = (list: unknown, key: string): string[] =>
    [list].flat().flatMap((item) => asString(isObject(item) ? item[key] : item) ?? []);
  const targets = Object.values(asObject(tasks)).flatMap((task) =>
    named(asObject(task).deps, 'target'),
  );
  return [
    ...named(dependsOn, 'id'),
    ...targets.flatMap((target) => /^[^:]+(?=:)/.exec(target)?.[0] ?? []),
  ];
}
