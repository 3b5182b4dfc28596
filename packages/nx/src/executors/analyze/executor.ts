import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { saveDocuments } from '@ctxgraph/documents';
import { folderOf, foldersUp, groupBy, joinPath, makeCacheFolder } from '@ctxgraph/workspace';
import type { ExecutorContext } from '@nx/devkit';
import { FACTS_FOLDER, fileNameFor, WORKSPACE_PROJECT } from '../../names';
import { warn, withGraph } from '../with-graph';
import { keptFacts } from './kept-facts';

/** Writes one file per project with its finished blocks, so it changes only when they do. */
export default function analyze(
  _: object,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  const { root, projectGraph } = context;
  return withGraph(context, async (build, survey) => {
    // Also projects without the target, which they may gain while this analysis is cached.
    const roots = Object.values(projectGraph.nodes).map(({ data }) => joinPath(data.root));
    const owners = new Set(roots);
    const { documents, warnings } = await keptFacts(survey, projectGraph, build);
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
    warn(warnings);
    return true;
  });
}
