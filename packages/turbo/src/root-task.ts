import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  applyPlan,
  disk,
  documentsFor,
  planChanges,
  saveDocuments,
  type Plan,
} from '@ctxgraph/documents';
import { packageRoots, type Graph } from '@ctxgraph/graph';
import { folderOf, foldersUp, groupBy, makeCacheFolder } from '@ctxgraph/workspace';
import { CONSTANT, FACTS } from './names';

/**
 * Runs first, every time. It writes the documents itself: Turborepo could only restore them as
 * whole files, over newer notes, and has no hook in which to splice blocks after a cache hit.
 */
export async function runRootTask(graph: Graph): Promise<Plan> {
  const { root } = graph.workspace;
  const { documents, warnings } = await documentsFor(graph);
  const packages = new Set(packageRoots(graph.workspace));
  const shares = groupBy(documents, ({ path }) =>
    [...foldersUp(folderOf(path))].find((folder) => packages.has(folder)),
  );
  for (const folder of packages) {
    makeCacheFolder(join(root, folder));
    saveDocuments(join(root, folder, FACTS), shares.get(folder) ?? []);
  }
  makeCacheFolder(root);
  writeFileSync(join(root, CONSTANT), '');

  const done = applyPlan(planChanges(root, documents), disk(root));
  return { ...done, warnings: [...warnings, ...done.warnings] };
}
