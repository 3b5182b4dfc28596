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
import { findNx, type NxGraph } from '../projects/nx-api';
import { findFile } from '../resolve/find-file';
import { localPlugins } from './run-by-nx';
import type { Survey } from './survey';

/** @returns `undefined` where there is no Nx to ask. */
export async function cachedNxGraph(
  { workspace, keys, warnings }: Survey,
  modules: Map<string, Module>,
  mayWrite: boolean,
): Promise<NxGraph | undefined> {
  const { root, files, tooling } = workspace;
  if (!tooling.nxJson || findNx(root) === undefined) return undefined;
  const key = keys.nx(modules);
  if (key === undefined) return askNx(root);
  const stored = readDerived(files, 'nx', key);
  if (stored !== undefined) return JSON.parse(stored) as NxGraph;
  for (const path of codeRun(workspace, modules)) files.wasRead.add(path);
  const graph = await askNx(root);
  if (mayWrite) writeDerived(files, 'nx', JSON.stringify(graph), warnings, key);
  return graph;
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
