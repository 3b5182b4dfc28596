import { join } from 'node:path';
import { applyPlan, capped, disk, planClean } from '@ctxgraph/documents';
import { packageRoots } from '@ctxgraph/graph';
import { wiredFiles } from '@ctxgraph/setup';
import { readWorkspace, removeCaches, removeLeftovers } from '@ctxgraph/workspace';
import type { ExitCode } from '../exit-codes';
import type { Common } from '../main';
import { listChanges, reportProblems, tally } from '../report-plan';

export async function run({
  cwd,
  dryRun = false,
}: Common & { dryRun?: boolean }): Promise<ExitCode> {
  const workspace = await readWorkspace(cwd);
  if (!dryRun) removeLeftovers(workspace.files);
  const plan = planClean(workspace);
  const done = dryRun ? plan : applyPlan(plan, disk(workspace.root));
  for (const folder of dryRun ? [] : ['.', ...packageRoots(workspace)])
    removeCaches(join(workspace.root, folder));
  listChanges(done, dryRun);
  const exitCode = reportProblems(done);
  console.log(`Documents: ${tally(done, dryRun)}.`);
  const wired = wiredFiles(workspace);
  if (wired.length > 0)
    console.log(
      `These still run ctx, so take it out of them before you uninstall it: ${capped(wired, 12)}.`,
    );
  return exitCode;
}
