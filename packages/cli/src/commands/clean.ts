import { join } from 'node:path';
import { applyPlan, capped, disk, planClean } from '@ctxgraph/documents';
import { packageRoots } from '@ctxgraph/graph';
import { unwireNx } from '@ctxgraph/nx';
import { Edits, Undoing, unwireShared, wiredFiles, writeEdits } from '@ctxgraph/setup';
import { unwireTurbo } from '@ctxgraph/turbo';
import { readWorkspace, removeCaches, removeLeftovers, type Workspace } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { DRY_RUN, type Common, type Subcommand } from '../command';
import type { ExitCode } from '../exit-codes';
import { listChanges, reportProblems, tally } from '../report-plan';
import { say } from '../terminal';

interface Options extends Common {
  dryRun?: boolean;
  all?: boolean;
}

export default {
  description: 'remove every block that ctx wrote, and its cache',
  example: 'ctx clean --dry-run',
  options: [DRY_RUN, new Option('--all', 'also undo what ctx init set up')],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, dryRun = false, all }: Options): Promise<ExitCode> {
  const workspace = await readWorkspace(cwd);
  // First, so that a file which cannot be read stops the command before anything has changed.
  const edits = all ? await undoInit(workspace) : undefined;
  const plan = planClean(workspace);
  const folders = ['.', ...packageRoots(workspace)];
  // The settings go before the documents, since a failure among them is taken back whole.
  const written = edits ? writeEdits(edits, dryRun) : [];
  if (!dryRun) removeLeftovers(workspace.files);
  const done = dryRun ? plan : applyPlan(plan, disk(workspace.root));
  for (const folder of dryRun ? [] : folders) removeCaches(join(workspace.root, folder));
  listChanges(done, dryRun);
  const exitCode = reportProblems(done);
  say(`Documents: ${tally(done, dryRun)}.`);
  for (const line of [...written, ...(edits?.notes ?? [])]) say(line);
  const wired = all && dryRun ? [] : wiredFiles(all ? await readWorkspace(cwd) : workspace);
  if (wired.length > 0)
    say(
      `These still run ctx, so take it out of them${all ? '' : ', with "ctx clean --all",'} before you uninstall it: ${capped(wired, 12)}.`,
    );
  return exitCode;
}

async function undoInit(workspace: Workspace): Promise<Edits> {
  const undoing = new Undoing(new Edits(workspace.root));
  if (workspace.tooling.nxJson) unwireNx(undoing, workspace);
  unwireTurbo(undoing, workspace);
  await unwireShared(undoing, workspace);
  await undoing.finish();
  return undoing.edits;
}
