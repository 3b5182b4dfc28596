import { folderOf } from '@ctxgraph/workspace';
import { aliasRules } from './alias-rules';
import type { Convention } from './convention';

export const deno: Convention = {
  name: 'Deno',
  configs: /^(deno\.jsonc?|import_map\.json)$/,
  read(site) {
    const maps = [
      ...site.configs,
      ...site.locate(site.settings().strings('importMap'), site.folder),
    ];
    return {
      aliases: maps.flatMap((path) =>
        aliasRules(site.settings(path), 'imports', folderOf(path)).map(({ find, to }) => ({
          find,
          // `npm:name@1` and `jsr:@scope/name@1` are packages.
          to: to.map((target) => target.replace(/^(?:npm|jsr):\/?(@?[^@]+)(@[^/]*)?/, '$1')),
        })),
      ),
    };
  },
};
