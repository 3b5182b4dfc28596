import { IGNORES_CACHES } from '@ctxgraph/workspace';
import type { Edits } from './edits';

/** A task runner restores files into `.ctx/` before the folder could ignore itself. */
export function ignoreCaches(edits: Edits): void {
  edits.appendLines('.gitignore', ['.ctx/'], IGNORES_CACHES);
}
