/** The cheap first half of building a graph: enough to tell whether it would be the same as before. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, isDocument, type Files, type Workspace } from '@ctxgraph/workspace';
import { analysedPaths } from './analysed-paths';
import { isParsed } from './parse/languages';
import { parseFiles, type ParsedFiles, type ParseOptions } from './parse/parse-files';
import { findNx } from './projects/nx-api';
import { runByNx } from './projects/run-by-nx';

export interface Survey {
  workspace: Workspace;
  /** The files that the graph covers. */
  paths: string[];
  parsed: ParsedFiles;
  /**
   * Equal for two surveys only if their graphs are, as long as the files that were read for the
   * first are unchanged. `undefined` if a file is too new to tell.
   */
  fingerprint: () => string | undefined;
  /** The same for what specifiers mean. */
  layout: string | undefined;
  /** The same for Nx's project graph, if the imports are the same too. Empty where Nx is not asked. */
  nxInputs: string | undefined;
  warnings: string[];
}

export async function surveyWorkspace(
  workspace: Workspace,
  options: ParseOptions,
): Promise<Survey> {
  const { root, files, config } = workspace;
  const warnings: string[] = [];
  const paths = analysedPaths(workspace);
  const code = paths.filter((path) => isParsed(path) && files.isRegular(path));
  const parsed = await parseFiles(files, code, options, warnings);
  if (options.writeCache) files.memory.save();

  // Code counts by what it imports and exports, and other files once they are read. Manifests also
  // mark nested workspaces, for which they are read apart.
  const state = stateOf(files, (path) => path.endsWith('package.json'));
  const layout = state && JSON.stringify([root, config, state, digestOf(paths.join('\0'))]);
  const nxInputs = inputsOfNx(workspace, code);
  const fingerprint = (): string | undefined =>
    layout && nxInputs !== undefined ? [layout, nxInputs, parsed.digest()].join() : undefined;
  return { workspace, paths, parsed, fingerprint, layout, nxInputs, warnings };
}

/** A digest of which files there are, and of the stamps of those that count. */
function stateOf(files: Files, counts: (path: string) => boolean): string | undefined {
  const states: string[] = [];
  for (const path of files.paths) {
    if (isDocument(path)) continue;
    states.push(path);
    if (!files.isRegular(path)) states.push(`>${files.linkTarget(path)}`);
    if (!counts(path) || !files.has(path)) continue;
    const stamp = files.stamp(path);
    if (stamp === undefined) return undefined;
    states.push(stamp);
  }
  return digestOf(states.join('\0'));
}

/** We cannot see what Nx reads, so that is every file but the plain code whose imports we know. */
function inputsOfNx(workspace: Workspace, code: string[]): string | undefined {
  const { root, files, tooling } = workspace;
  const home = tooling.nxJson && findNx(root);
  if (home === undefined) return '';
  const mayRun = runByNx(workspace);
  const plain = new Set(code.filter((path) => !mayRun(path)));
  const state = stateOf(files, (path) => !plain.has(path));
  const installed = statSync(join(home, 'node_modules/nx/package.json')).ctimeMs;
  return state && [state, root, installed].join();
}
