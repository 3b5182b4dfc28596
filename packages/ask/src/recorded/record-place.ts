/** Where the record lies, and what is asked of it. */

import { join } from 'node:path';
import { CACHE_FOLDER } from '@ctxgraph/workspace';
import type { Changes } from '../history/changes';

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
