/** What conventions read configs through. */

import { located, Settings, type ConfigReader, type Unknown } from '@ctxgraph/model';
import { firstOf, foldersUp, joinPath, loadYaml, nameOf } from '@ctxgraph/workspace';
import { CONVENTIONS } from '../join/plugins';
import type { Resolving } from '../resolve/resolve-all';
import type { SomeModules } from '../projects/some-modules';

export interface TrackingReader extends ConfigReader {
  /** The configs that were asked for. */
  configs: Set<string>;
  /** The keys that were asked for and could not be read. */
  unread: Map<string, Unknown>;
}

/** @param assumed how every condition on the environment, the mode or an unknown value turns out. */
export type ReaderFor = (
  cwd: string,
  env?: Record<string, string>,
  assumed?: boolean,
) => TrackingReader;

/** Loads the parser, so call it only when there is a config to read. */
export async function readerFactory(
  { files, resolver }: Resolving,
  modules: SomeModules,
): Promise<ReaderFor> {
  const { Evaluator } = await import('./evaluator');
  const needsYaml = files.paths.some(
    (path) =>
      /\.ya?ml$/.test(path) &&
      CONVENTIONS.some(({ configs, runner }) =>
        [configs, runner?.configs].some((names) => names?.test(nameOf(path))),
      ),
  );
  const evaluator = new Evaluator({
    files,
    resolver,
    isReadable: (path) => {
      const module = modules.get(path);
      return module !== undefined && !module.problem;
    },
    packages: Object.fromEntries(
      CONVENTIONS.flatMap(({ standIns = {} }) => Object.entries(standIns)),
    ),
    parseYaml: needsYaml ? (await loadYaml()).parseYaml : undefined,
  });

  return (cwd, env = {}, assumed) => {
    const configs = new Set<string>();
    const unread = new Map<string, Unknown>();
    return {
      files,
      configs,
      unread,
      settings(path, key) {
        const isThere = path !== undefined && files.has(path);
        const { value, made } = isThere
          ? evaluator.evaluate(path, cwd, env, assumed)
          : { value: {}, made: [] };
        const whole = new Settings(value, unread, made);
        const settings = key === undefined ? whole : whole.in(key);
        if (isThere && settings.value !== undefined) configs.add(path);
        return settings;
      },
      isAtLeast: (name, major, folder) => resolver.packages.isAtLeast(name, major, folder),
      findUp: (folder, names) =>
        firstOf(foldersUp(folder), (above) =>
          names.map((name) => joinPath(above, name)).find((path) => files.has(path)),
        ),
      locate: (given = [], folder) =>
        given.flatMap((path) => {
          if (path === undefined) return [];
          const place = located(folder, path);
          const file =
            files.real(place) ??
            (/^[./]|\/|\.[cm]?[jt]sx?$/.test(path) ? resolver.fileAt(place) : undefined);
          const target =
            file === undefined && !/^[./]/.test(path)
              ? resolver.from(joinPath(folder, 'package.json'))(path)
              : undefined;
          return file ?? (target?.kind === 'file' ? target.path : []);
        }),
    };
  };
}
