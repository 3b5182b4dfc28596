/** Documents that git ignores, often by another tool's line, never reach a teammate or CI. */

import { INDEX_NAMES, nameOf, type Workspace } from '@ctxgraph/workspace';
import type { Document } from './plan';

/** Indexes are left out, since a team may choose to make those on demand. */
export function ignoredWarnings(documents: Document[], { files }: Workspace): string[] {
  const [first, ...others] = documents
    .filter(({ path, block }) => block !== undefined && !INDEX_NAMES.includes(nameOf(path)))
    .map(({ path }) => path)
    .filter((path) => !files.has(path) && files.isIgnored(path));
  if (first === undefined) return [];
  const more = others.length > 0 ? ` and ${others.length} more of the documents` : '';
  return [
    `Git ignores ${first}${more}, so "ctx check" will fail in a new clone. Remove the line that "git check-ignore -v ${first}" shows.`,
  ];
}
