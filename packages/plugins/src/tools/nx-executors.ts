/** The options of Nx's executors, which have the names of Angular's builders. */

import {
  absolute,
  located,
  type Convention,
  type Findings,
  type SiteReader,
} from '@ctxgraph/model';
import { asArray, asObject, type JsonObject } from '@ctxgraph/workspace';
import { entrances, loadPathRules, stringsIn } from '../shared/routes';

export const MAIN_KEYS = [
  'main',
  'browser',
  'server',
  'polyfills',
  'scripts',
  'entryFile',
  'entryPoints',
  'additionalEntryPoints',
  'ssr',
];

export const nxExecutors: Convention = {
  name: 'Nx',
  isUniversal: true,
  read: (site) =>
    ofTargets(
      site,
      '.',
      Object.entries(site.targets).flatMap(([name, { options, configurations = [] }]) =>
        (options ? [options, ...configurations] : []).map((each): [string, JsonObject] => [
          name,
          each,
        ]),
      ),
    ),
};

/** @param base the folder from which the options give their paths. */
export function ofTargets(
  { locate, folder }: SiteReader,
  base: string,
  targets: [name: string, options: JsonObject][],
): Findings {
  const pathsIn = (value: unknown): string[] =>
    stringsIn(value).map((path) =>
      absolute(
        located(base, path.replace('{projectRoot}', folder).replace('{workspaceRoot}', '.')),
      ),
    );
  return {
    entrances: targets
      .filter(([name]) => !/test|lint|e2e/.test(name))
      .flatMap(([name, options]) => [
        ...entrances(
          'main file of the target',
          locate(
            MAIN_KEYS.flatMap((key) => pathsIn(options[key])),
            base,
          ),
          () => name,
        ),
        ...entrances(
          'replacement in the target',
          locate(
            asArray(options.fileReplacements).flatMap((pair) => pathsIn(asObject(pair).with)),
            base,
          ),
          () => name,
        ),
      ]),
    aliases: loadPathRules(
      targets
        .flatMap(([, options]) => pathsIn(asObject(options.stylePreprocessorOptions).includePaths))
        .map((path) => located('.', path)),
    ),
  };
}
