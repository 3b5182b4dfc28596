import { join } from 'node:path';
import { applyPlan, capped, disk, planClean } from '@ctxgraph/documents';
import { packageRoots } from '@ctxgraph/graph';
import { wiredFiles } from '@ctxgraph/setup';
import { readWorkspace, removeCaches, removeLeftovers } from '@ctxgraph/workspace';
import { DRY_RUN, type Common, type Subcommand } from '../command';
import type { ExitCode } from '../exit-codes';
import { listChanges, reportProblems, tally } from '../report-plan';

export default {
  description: 'remove every block that ctx wrote, and its cache',
  example: 'ctx clean --dry-run',
  options: [DRY_RUN],
  run,
} satisfies Subcommand<Common & { dryRun?: boolean }>;

async function run({ cwd, dryRun = false }: Common & { dryRun?: boolean }): Promise<ExitCode> {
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
