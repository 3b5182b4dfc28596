/** Nx starts the analysis after any edit. Most edits change no import or export, and so no document. */

import { documentsFor } from '@ctxgraph/documents';
import type { Graph, Survey } from '@ctxgraph/graph';
import { asciiJson, isDocument, readDerived, writeDerived } from '@ctxgraph/workspace';
import type { ProjectGraph } from '@nx/devkit';

type Facts = Awaited<ReturnType<typeof documentsFor>>;

export async function keptFacts(
  { workspace: { files }, keys }: Survey,
  { nodes, dependencies }: ProjectGraph,
  build: () => Promise<Graph>,
): Promise<Facts> {
  // A block leaves out what the notes around it say, so the documents are inputs too.
  const documents = files.paths.filter((path) => isDocument(path) && files.has(path));
  const keyNow = (): string | undefined => {
    const settled = keys.settled();
    return settled && JSON.stringify([settled, nodes, dependencies, documents]);
  };
  const key = keyNow();
  const stored = key && readDerived(files, 'facts', key);
  if (stored) return JSON.parse(stored) as Facts;

  const graph = await build();
  const made = await documentsFor(graph);
  const facts = { ...made, warnings: [...graph.warnings, ...made.warnings] };
  for (const path of documents) files.wasRead.add(path);
  // The key has changed if a file was edited meanwhile.
  if (key && key === keyNow()) writeDerived(files, 'facts', asciiJson(facts), [], key);
  return facts;
}
