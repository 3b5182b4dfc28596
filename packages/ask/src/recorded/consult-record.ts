/** The way in to a record. Whoever never records loads nothing behind it. */

import { existsSync } from 'node:fs';
import type { Graph } from '@ctxgraph/graph';
import { isCacheUsable } from '@ctxgraph/workspace';
import type { ByRecord } from '../tests/by-record';
import { usualRecordFile, type RecordQuestion } from './record-place';

/** `undefined` if there is no record. What cannot be read of one is added to the warnings. */
export async function consultRecord(
  graph: Graph,
  { files = [], changes, selects = false }: RecordQuestion = {},
  warnings: string[] = [],
): Promise<ByRecord | undefined> {
  const { root } = graph.workspace;
  const usual = usualRecordFile(root);
  const paths = files.length > 0 ? files : existsSync(usual) && isCacheUsable(root) ? [usual] : [];
  if (paths.length === 0 && !selects) return undefined;
  const { openRecord } = await import('./open-record');
  return openRecord(graph, { files: paths, changes, selects }, warnings);
}
