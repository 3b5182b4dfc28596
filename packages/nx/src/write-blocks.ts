import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { applyPlan, disk, loadDocuments, planChanges } from '@ctxgraph/documents';
import { InputError, makeCacheFolder } from '@ctxgraph/workspace';

/** Splices the blocks that tasks made or restored into the real files. */
export function writeBlocks(workspaceRoot: string, outputs: string[]): void {
  const root = realpathSync(workspaceRoot);
  makeCacheFolder(root);
  const documents = outputs.flatMap((path) => loadDocuments(join(root, path)));
  const { changes, refusals, warnings } = applyPlan(planChanges(root, documents), disk(root));
  for (const warning of warnings) console.warn(`warning: ${warning}`);
  if (changes.length > 0) console.log(`ctx: ${changes.length} of the documents changed.`);
  if (refusals.length > 0)
    throw new InputError(`ctx left these files alone:\n${refusals.join('\n')}`);
}
