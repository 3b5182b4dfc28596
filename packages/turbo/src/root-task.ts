import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  applyPlan,
  disk,
  documentsFor,
  planChanges,
  saveDocuments,
  type Plan,
} from '@ctxgraph/docs';
import { folderOf, groupBy, makeCacheFolder, packageRoots, type Graph } from '@ctxgraph/graph';
import { CONSTANT, FACTS } from './names';

/**
 * Runs first, every time. It writes the documents itself: Turborepo could only restore them as
 * whole files, over newer notes, and has no hook in which to splice blocks after a cache hit.
 */
export function runRootTask(graph: Graph): Plan {
  const { root, files } = graph.workspace;
  const documents = documentsFor(graph);
  const shares = groupBy(documents, ({ path }) => folderOf(path));
  for (const folder of packageRoots(graph.workspace)) {
    makeCacheFolder(join(root, folder));
    saveDocuments(join(root, folder, FACTS), shares.get(folder) ?? []);
  }
  makeCacheFolder(root);
  writeFileSync(join(root, CONSTANT), '');

  const done = applyPlan(planChanges(root, documents), disk(root));
  return { ...done, warnings: [...files.takeWarnings(), ...done.warnings] };
}
