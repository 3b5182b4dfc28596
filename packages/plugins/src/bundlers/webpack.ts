/** webpack, and the tools that take its settings. */

import {
  absolute,
  aliasRules,
  isCallable,
  located,
  memberOf,
  merged,
  searchRules,
  unwrapped,
  type Convention,
} from '@ctxgraph/model';
import { nameOf } from '@ctxgraph/workspace';
import { entrances, pathRules, stringsIn } from '../shared/routes';
import { MAIN_KEYS } from '../tools/nx-executors';

export const webpack: Convention = {
  name: 'webpack',
  configs: /^((webpack|rspack)([.-][\w.-]+)?|(rsbuild|craco|vue)\.config)\.[cm]?[jt]s$/,
  standIns: { 'webpack-merge': { merge: mergeAll, default: mergeAll } },
  read(site) {
    const { folder } = site;
    const all = site.configs.flatMap((config) => {
      const whole = site.settings(config);
      return [whole.value]
        .flat()
        .map((value) => whole.of(value))
        .flatMap((each) => [
          each,
          ...['webpack', 'configureWebpack', 'source'].map((key) => each.in(key)),
        ]);
    });
    return {
      entrances: all.flatMap((settings) => {
        const ofNx = settings
          .callsTo(/^@(nx|nrwl)\/(webpack|rspack)(\/|$)/)
          .flatMap(({ value }) => MAIN_KEYS.flatMap((key) => stringsIn(memberOf(value, key))))
          // Nx takes a path that starts with a dot from the project, and any other from the root.
          .map((path) => absolute(located(path.startsWith('.') ? folder : '.', path)));
        const entry = memberOf(settings.value, 'entry');
        return entrances(
          'webpack entry',
          site.locate(
            [...stringsIn(isCallable(entry) ? entry() : entry), ...ofNx],
            located(folder, settings.string('context') ?? '.'),
          ),
        );
      }),
      aliases: [
        ...all.flatMap((settings) => [
          ...aliasRules(settings.in('resolve'), 'alias', folder),
          ...aliasRules(settings, 'alias', folder),
          ...searchRules(
            (settings.in('resolve').strings('modules') ?? []).map((path) => located(folder, path)),
          ),
        ]),
        ...pathRules(
          folder,
          site.configs.some((config) => nameOf(config).startsWith('vue.')) ? { '@': ['src'] } : {},
        ),
      ],
    };
  },
};

function mergeAll(...configs: unknown[]): unknown {
  return configs
    .flat()
    .map((config) => unwrapped(config))
    .reduce(merged, {});
}
