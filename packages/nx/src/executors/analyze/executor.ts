import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { documentsFor, saveDocuments } from '@ctxgraph/docs';
import {
  buildGraph,
  folderOf,
  foldersUp,
  groupBy,
  InputError,
  joinPath,
  makeCacheFolder,
  readWorkspace,
} from '@ctxgraph/graph';
import type { ExecutorContext } from '@nx/devkit';
import { DEFAULT_TARGET, FACTS_FOLDER, fileNameFor, WORKSPACE_PROJECT } from '../../names';

export interface AnalyzeOptions {
  targetName?: string;
}

/** Writes one file per project with its finished blocks, so it changes only when they do. */
export default async function analyze(
  { targetName = DEFAULT_TARGET }: AnalyzeOptions,
  { root, projectGraph }: ExecutorContext,
): Promise<{ success: boolean }> {
  try {
    const graph = await buildGraph(await readWorkspace(root), {
      nxGraph: projectGraph,
      writeCache: true,
    });
    const roots = Object.values(projectGraph.nodes)
      .filter(({ data }) => data.targets?.[targetName] !== undefined)
      .map(({ data }) => joinPath(data.root));
    // Projects that another plugin infers have no target of ours; the workspace's stands in.
    const owners = new Set(roots);
    const { documents, warnings } = await documentsFor(graph);
    const shares = groupBy(
      documents,
      ({ path }) =>
        [...foldersUp(folderOf(path))].find((folder) => owners.has(folder)) ??
        WORKSPACE_PROJECT.root,
    );

    makeCacheFolder(root);
    const folder = join(root, FACTS_FOLDER);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const owner of roots)
      saveDocuments(join(folder, fileNameFor(owner)), shares.get(owner) ?? []);
    for (const warning of [...graph.warnings, ...warnings]) console.warn(`warning: ${warning}`);
    return { success: true };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`error: ${error.message}`);
    return { success: false };
  }
}
