/** The files that a test runner loads before each test, according to its config. */

import {
  asObject,
  asStrings,
  closure,
  firstOf,
  folderOf,
  foldersUp,
  groupBy,
  joinPath,
  memo,
} from '@ctxgraph/workspace';
import { isRunnerConfig } from '../file-kind';
import type { File } from '../model';
import type { Linking } from './link-file';

const SETUP_KEYS = ['setupFiles', 'setupFilesAfterEnv', 'globalSetup', 'globalTeardown'];

/** @returns for the path of a test, the setup files of the nearest folder with a runner's config. */
export function setupFinder(
  files: Map<string, File>,
  linking: Linking,
): (test: string) => string[] {
  const configs = groupBy([...files.keys()].filter(isRunnerConfig), folderOf);

  const locate = (given: string, folders: string[], config: string): string[] => {
    const path = given.replace(/^<rootDir>\//, './');
    const found = firstOf(folders, (folder) => linking.resolver.fileAt(joinPath(folder, path)));
    if (found !== undefined) return [found];
    const target = linking.resolver.from(config)(path);
    return target.kind === 'file' ? [target.path] : [];
  };

  const ofConfig = (config: string): string[] => {
    // Settings often come from a shared file, and are then relative to the config that uses them.
    const imported = (path: string): string[] =>
      files.get(path)?.imports.map(({ file }) => file) ?? [];
    return [...closure([config], imported)].flatMap((path) => {
      const given =
        path === config && path.endsWith('.json')
          ? inJson(linking.files.readJson(path))
          : (linking.table.modules.get(path)?.setupFiles ?? []);
      return given.flatMap((setup) => locate(setup, [folderOf(config), folderOf(path)], config));
    });
  };

  const byFolder = new Map<string, string[] | undefined>();
  const inFolder = (folder: string): string[] | undefined =>
    memo(byFolder, folder, () => {
      const jest = linking.resolver.packages.at(folder)?.json.jest;
      if (jest === undefined && !configs.has(folder)) return undefined;
      const manifest = joinPath(folder, 'package.json');
      return [
        ...inJson(jest).flatMap((setup) => locate(setup, [folder], manifest)),
        ...(configs.get(folder) ?? []).flatMap(ofConfig),
      ].filter((path) => files.has(path));
    });

  return (test) => firstOf(foldersUp(folderOf(test)), inFolder) ?? [];
}

function inJson(config: unknown): string[] {
  return SETUP_KEYS.flatMap((key) => asStrings(asObject(config)[key]));
}
