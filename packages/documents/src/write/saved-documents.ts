/** Documents on their way from one task of a runner to another. The file holds no absolute path. */

import { readFileSync, writeFileSync } from 'node:fs';
import { asArray, asObject, asString, InputError, isDocument } from '@ctxgraph/workspace';
import type { Document } from './plan';

export function saveDocuments(absolute: string, documents: Document[]): void {
  writeFileSync(absolute, JSON.stringify({ documents }));
}

export function loadDocuments(absolute: string): Document[] {
  const { documents } = asObject(JSON.parse(readFileSync(absolute, 'utf8')));
  return asArray(documents).map((entry) => {
    const { path, block } = asObject(entry);
    // It may have come from a remote cache.
    if (!isDocument(asString(path) ?? '')) {
      throw new InputError(
        `${absolute} names a file that is no document. Run again without the runner's cache.`,
      );
    }
    return { path: String(path), block: typeof block === 'string' ? block : undefined };
  });
}
