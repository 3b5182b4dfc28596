import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { documentsFor, saveDocuments } from '@ctxgraph/documents';
import {
  folderOf,
  foldersUp,
  groupBy,
  joinPath,
  makeCacheFolder,
  printableLines,
} from '@ctxgraph/workspace';
import type { ExecutorContext } from '@nx/devkit';
import { FACTS_FOLDER, fileNameFor, WORKSPACE_PROJECT } from '../../names';
import { withGraph } from '../with-graph';

/** Writes one file per project with its finished blocks, so it changes only when they do. */
export default function analyze(
  _: object,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  const { root, projectGraph } = context;
  return withGraph(context, async (graph) => {
    // Also projects without the target, which they may gain while this analysis is cached.
    const roots = Object.values(projectGraph.nodes).map(({ data }) => joinPath(data.root));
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
    for (const warning of warnings) console.warn(printableLines(`warning: ${warning}`));
    return true;
  });
}
