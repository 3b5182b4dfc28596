/** Where Nx's project graph comes from: the caller, our cache, or Nx, which takes seconds. */

import {
  closure,
  folderOf,
  joinPath,
  readDerived,
  writeDerived,
  type Workspace,
} from '@ctxgraph/workspace';
import type { GraphOptions } from '../build-graph';
import { kindOf } from '../file-kind';
import type { Module } from '../parse/module';
import { findFile } from '../resolve/find-file';
import type { Survey } from '../survey';
import { askNx } from './ask-nx';
import type { NxGraph } from './nx-api';
import { localPlugins } from './run-by-nx';

export type NxSource = () => Promise<NxGraph>;

/** @returns `undefined` where there is no Nx to ask. */
export function nxSource(
  { workspace, nxInputs, warnings }: Survey,
  modules: Map<string, Module>,
  { nxGraph, writeCache }: GraphOptions,
): NxSource | undefined {
  const { root, files } = workspace;
  if (nxGraph) return () => Promise.resolve(nxGraph);
  if (nxInputs === '') return undefined;
  if (nxInputs === undefined) return () => askNx(root);
  return async () => {
    // From the code that it does not run, Nx takes the specifiers that it imports.
    const specifiers = [...modules.values()].map(({ imports }) =>
      imports.map(({ specifier }) => specifier),
    );
    const key = JSON.stringify([nxInputs, specifiers]);
    const stored = readDerived(files, 'nx', key);
    if (stored !== undefined) return JSON.parse(stored) as NxGraph;
    for (const path of codeRun(workspace, modules)) files.wasRead.add(path);
    const graph = await askNx(root);
    if (writeCache) writeDerived(files, 'nx', JSON.stringify(graph), warnings, key);
    return graph;
  };
}

/** Plugins and configs, with the helpers that they import by path. */
function codeRun(workspace: Workspace, modules: Map<string, Module>): Set<string> {
  const isPlugin = localPlugins(workspace);
  const starts = [...modules.keys()].filter(
    (path) => isPlugin(path) || kindOf(path, false) === 'config',
  );
  return closure(starts, (path) =>
    (modules.get(path)?.imports ?? [])
      .filter(({ specifier, typeOnly }) => specifier.startsWith('.') && !typeOnly)
      .flatMap(
        ({ specifier }) => findFile(workspace.files, joinPath(folderOf(path), specifier)) ?? [],
      ),
  );
}
