/** Remembers that the documents were right, so that a run with nothing to do ends at once. */

import type { Survey } from '@ctxgraph/graph';
import { contentAt, digestOf, isDocument, readDerived, writeDerived } from '@ctxgraph/workspace';

export interface Settled {
  summary: string;
  current: number;
  warnings: string[];
}

interface Stored extends Settled {
  /** A digest of each file that is, or might have been, a document. */
  documents: Record<string, string>;
}

export function readSettled(survey: Survey): Settled | undefined {
  const { root, files } = survey.workspace;
  const key = survey.keys.settled();
  const json = key === undefined ? undefined : readDerived(files, 'settled', key);
  if (json === undefined) return undefined;
  const stored = JSON.parse(json) as Stored;
  const holds =
    files.paths.every((path) => !isDocument(path) || path in stored.documents) &&
    Object.entries(stored.documents).every(
      ([path, digest]) => stateOf(contentOf(root, path)) === digest,
    );
  return holds ? stored : undefined;
}

/** @param outcome what each document holds after the run, as the run knew it. */
export function writeSettled(
  survey: Survey,
  outcome: Map<string, Buffer | undefined>,
  settled: Settled,
): void {
  const { root, files } = survey.workspace;
  const key = survey.keys.settled();
  if (key === undefined) return;

  const others = files.paths
    .filter((path) => isDocument(path) && !outcome.has(path))
    .map((path) => [path, contentOf(root, path)] as const);
  const documents = Object.fromEntries(
    [...outcome, ...others].map(([path, content]) => [path, stateOf(content)]),
  );
  const stored: Stored = { ...settled, documents };
  writeDerived(files, 'settled', JSON.stringify(stored), [], key);
}

/** A document that cannot be read is for the full run to report. */
function contentOf(root: string, path: string): Buffer | undefined {
  return contentAt(`${root}/${path}`, 'ELOOP', 'EISDIR', 'EACCES');
}

/** Empty for a file that does not exist. */
function stateOf(content: Buffer | undefined): string {
  return content ? digestOf(content) : '';
}
