/** Keeps Nx's project graph, for which Nx takes seconds. */

import type { Module } from '@ctxgraph/model';
import {
  closure,
  folderOf,
  joinPath,
  readDerived,
  writeDerived,
  type Workspace,
} from '@ctxgraph/workspace';
import { askNx } from '../projects/ask-nx';
import { kindOf } from '../projects/kind-of';
import { hasNx, type NxGraph } from '../projects/nx-api';
import { findFile } from '../resolve/find-file';
import { localPlugins } from './run-by-nx';
import type { Survey } from './survey-types';

/** @returns `undefined` where there is no Nx to ask. */
export async function cachedNxGraph(
  survey: Survey,
  modules: Map<string, Module>,
  mayWrite: boolean,
): Promise<NxGraph | undefined> {
  const { workspace, keys } = survey;
  if (!hasNx(workspace)) return undefined;
  const key = keys.nx(modules);
  const stored = key && readDerived(workspace.files, 'nx', key);
  if (stored) return JSON.parse(stored) as NxGraph;
  const graph = await askNx(workspace.root);
  if (mayWrite) keepNxGraph(survey, modules, graph, key);
  return graph;
}

/** @param key for a caller that has worked it out already. */
export function keepNxGraph(
  { workspace, keys, warnings }: Survey,
  modules: Map<string, Module>,
  graph: NxGraph,
  key = keys.nx(modules),
): void {
  if (key === undefined) return;
  for (const path of codeRun(workspace, modules)) workspace.files.wasRead.add(path);
  writeDerived(workspace.files, 'nx', JSON.stringify(graph), warnings, key);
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
