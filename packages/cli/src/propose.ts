import { proposeDocuments } from '@ctxgraph/team';
import { findRoot } from '@ctxgraph/workspace';
import type { Common } from './command';
import type { ExitCode } from './exit-codes';
import { reportProblems } from './report-plan';
import { say } from './terminal';

/** `ctx index --propose`. */
export async function proposeIndex({
  cwd,
  dryRun = false,
}: Common & { dryRun?: boolean }): Promise<ExitCode> {
  const proposed = await proposeDocuments(findRoot(cwd), dryRun);
  for (const line of proposed.lines) say(line);
  return reportProblems(proposed);
}
