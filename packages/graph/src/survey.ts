/** The cheap first half of building a graph: enough to tell whether it would be the same as before. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, stampOf } from './cache';
import type { Workspace } from './model';
import { isParsed } from './parse/languages';
import { parseFiles, type ParsedFiles, type ParseOptions } from './parse/parse-files';
import { folderOf, isInside, joinPath } from './paths';
import { analysedPaths } from './workspace/analysed-paths';
import { isDocument } from './workspace/document-names';
import { asArray, asObject, asString } from './workspace/json';

export interface Survey {
  workspace: Workspace;
  /** The files that the graph covers. */
  paths: string[];
  parsed: ParsedFiles;
  /** Equal for two surveys only if their graphs are. `undefined` if a file is too new to tell. */
  fingerprint: string | undefined;
  warnings: string[];
}

export async function surveyWorkspace(
  workspace: Workspace,
  options: ParseOptions,
): Promise<Survey> {
  const { root, files, config } = workspace;
  const warnings: string[] = [];
  const paths = analysedPaths(workspace);
  const parsed = await parseFiles(
    files,
    paths.filter((path) => isParsed(path) && files.stats(path)),
    options,
    warnings,
  );

  // Code counts by what it imports and exports. Any other file may be read, by us or by Nx.
  const mayRun = runByNx(workspace);
  const states = files.paths
    .filter((path) => !isDocument(path))
    .map((path) => {
      if (isParsed(path) && files.stats(path) && !mayRun(path)) return path;
      const real = files.real(path);
      const stamp = real === undefined ? files.linkTarget(path) : stampOf(files, real);
      return stamp === undefined ? undefined : `${path}\0${real}\0${stamp}`;
    });
  const nx = statSync(join(root, 'node_modules/nx/package.json'), {
    throwIfNoEntry: false,
  })?.ctimeMs;
  const fingerprint = states.includes(undefined)
    ? undefined
    : digestOf(JSON.stringify([root, config, nx, parsed.digest, states]));
  return { workspace, paths, parsed, fingerprint, warnings };
}

/** Nx runs its local plugins, and they run the configs of other tools. */
function runByNx({ tooling: { nxJson } }: Workspace): (path: string) => boolean {
  if (!nxJson) return () => false;
  const local = asArray(nxJson.plugins)
    .flatMap((entry) => asString(asObject(entry).plugin ?? entry) ?? [])
    .filter((name) => name.startsWith('.'))
    .map((name) => joinPath(name));
  const isBeside = (plugin: string, path: string): boolean =>
    folderOf(plugin) !== '.' && isInside(folderOf(plugin), path);
  return (path) =>
    /(config|preset)[^/]*$|plugin[^/]*(\/src\/.*)?$/.test(path) ||
    local.some((plugin) => path.startsWith(plugin) || isBeside(plugin, path));
}
