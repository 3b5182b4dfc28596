import {
  aliasRules,
  memberOf,
  shellCommands,
  type AliasRule,
  type Convention,
  type SiteReader,
} from '@ctxgraph/model';
import { asString, folderOf, joinPath, memo } from '@ctxgraph/workspace';

export const deno: Convention = {
  name: 'Deno',
  configs: /^(deno\.jsonc?|import_map\.json)$/,
  // A script in a `package.json` can start Deno with an import map, and no config.
  isUniversal: true,
  read(site) {
    const maps = [
      ...site.configs,
      ...site.locate(site.settings().strings('importMap'), site.folder),
    ];
    return {
      aliases: maps.flatMap((path) => rulesOf(path, site)),
      conditionalAliases: mapsOfCommands(site).map(({ path, forTests }) => ({
        rules: rulesOf(path, site),
        forTests,
      })),
    };
  },
};

function rulesOf(map: string, site: SiteReader): AliasRule[] {
  return aliasRules(site.settings(map), 'imports', folderOf(map)).map(({ find, to }) => ({
    find,
    // `npm:name@1` and `jsr:@scope/name@1` are packages.
    to: to.map((target) => target.replace(/^(?:npm|jsr):\/?(@?[^@]+)(@[^/]*)?/, '$1')),
  }));
}

/** The import maps that tasks and scripts pass with `--import-map`, and whether only tests get them. */
function mapsOfCommands(site: SiteReader): { path: string; forTests: boolean }[] {
  const tasks = site
    .settings()
    .entries('tasks')
    .map(([, task]) => ({
      command: asString(memberOf(task, 'command') ?? task),
      cwd: site.folder,
    }));
  const commands = [...Object.values(site.targets), ...tasks].flatMap(({ command, cwd }) =>
    command?.includes('--import-map') ? shellCommands(command, cwd ?? site.folder) : [],
  );
  const maps = new Map<string, { path: string; forTests: boolean }>();
  for (const { words, cwd } of commands) {
    const given = /(?:^|\n)--import-map[=\n](.+)/.exec(words.join('\n'))?.[1];
    if (given === undefined) continue;
    const path = joinPath(cwd, given);
    const map = memo(maps, path, () => ({ path, forTests: true }));
    map.forTests &&= words[words.indexOf('deno') + 1] === 'test';
  }
  return [...maps.values()];
}
