/** Indexes that git ignores are made on demand, so none of them can be out of date in a commit. */

import { INDEX_NAMES, nameOf, type Workspace } from '@ctxgraph/workspace';
import type { Plan } from './plan';

export function withoutIgnoredIndexes(plan: Plan, { files }: Workspace): Plan {
  const isLocal = (path: string): boolean =>
    INDEX_NAMES.includes(nameOf(path)) && !files.has(path) && files.isIgnored(path);
  return { ...plan, changes: plan.changes.filter(({ path }) => !isLocal(path)) };
}
