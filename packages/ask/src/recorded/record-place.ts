/** Where the record lies. This is all that someone who never records loads of it. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '@ctxgraph/graph';
import { CACHE_FOLDER, isCacheUsable } from '@ctxgraph/workspace';
import type { Changes } from '../history/changes';
import type { ByRecord } from '../tests/by-record';

export function usualRecordFile(root: string): string {
  return join(root, CACHE_FOLDER, 'tests.record');
}

export interface RecordQuestion {
  /** Absolute paths; the usual one if there are none. */
  files?: string[] | undefined;
  changes?: Changes | undefined;
  /** Whether the record decides which tests are selected, and not only their order. */
  selects?: boolean | undefined;
}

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
