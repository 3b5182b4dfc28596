/** Tools whose config names the files that they start from, and little else. */

import { memberOf, unwrapped, type Convention } from '@ctxgraph/model';
import { nameOf } from '@ctxgraph/workspace';
import { entrances, stringsIn } from '../shared/routes';

const KEYS = ['entry', 'entries', 'entryPoints', 'input', 'main'];

export const bundlers: Convention = {
  name: 'bundlers',
  configs:
    /^((tsup|tsdown|rollup|rolldown|build)(\.[\w-]+)?\.config\.[cm]?[jt]s|wrangler\.(toml|jsonc?))$/,
  read: (site) => ({
    entrances: site.configs.flatMap((config) => {
      const given = [site.settings(config).value]
        .flat()
        .flatMap((value) => KEYS.flatMap((key) => stringsIn(memberOf(unwrapped(value), key))));
      const globs = given.filter((path) => path.includes('*'));
      const files = [
        ...site.locate(
          given.filter((path) => !globs.includes(path)),
          site.folder,
        ),
        ...site.matching(...globs),
      ];
      return entrances('input of', files, () => nameOf(config));
    }),
  }),
};
