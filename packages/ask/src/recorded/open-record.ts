import { loadFunctionBodies, type Graph } from '@ctxgraph/graph';
import type { ByRecord } from '../tests/by-record';
import { Edits } from './edits';
import { Narrowing } from './narrowing';
import { Present } from './present';
import { ranFirst } from './ran-first';
import { readRecords } from './record-files';
import type { RecordQuestion } from './record-place';

export async function openRecord(
  graph: Graph,
  { files = [], changes, selects }: RecordQuestion,
  warnings: string[],
): Promise<ByRecord | undefined> {
  const record = readRecords(graph.workspace.root, files, warnings);
  if (record.size === 0) {
    if (selects)
      warnings.push(
        'No test is recorded, so the imports alone select. "ctx tests --record" records them.',
      );
    return undefined;
  }
  // The hook asks about a whole file, for which it need not load the parser.
  const present =
    selects || changes ? new Present(graph, (await loadFunctionBodies()).bodiesOf) : undefined;
  const edits = present && new Edits(present, changes);
  if (selects && present && edits) return new Narrowing(graph, record, present, edits);
  return {
    revise: (target, found) => ranFirst(record, target, found, edits?.functionsOf(target)),
    notesOn: () => [],
    summary: () => [],
  };
}
