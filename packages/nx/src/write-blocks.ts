import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { applyPlan, disk, loadDocuments, planChanges, type Plan } from '@ctxgraph/documents';
import { findTextLinks, makeCacheFolder, printableLines } from '@ctxgraph/workspace';

/**
 * Splices the blocks that tasks made or restored into the real files.
 * @returns what was done, with the lines to tell the user.
 */
export function writeBlocks(workspaceRoot: string, outputs: string[]): Plan & { report: string[] } {
  const root = realpathSync(workspaceRoot);
  makeCacheFolder(root);
  findTextLinks(root);
  const documents = outputs.flatMap((path) => loadDocuments(join(root, path)));
  const done = applyPlan(planChanges(root, documents), disk(root));
  const { changes, refusals, warnings } = done;
  const report = [
    ...warnings.map((warning) => `warning: ${warning}`),
    ...(changes.length > 0 ? [`ctx: ${changes.length} of the documents changed.`] : []),
    ...(refusals.length > 0 ? ['ctx left these files alone:', ...refusals] : []),
  ];
  return { ...done, report: report.map(printableLines) };
}
