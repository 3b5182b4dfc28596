import { runPackageTask, runRootTask } from '@ctxgraph/turbo';
import type { ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import type { Common } from '../main';
import { listChanges, reportProblems } from '../report-plan';

export async function run({ cwd }: Common, [task]: string[]): Promise<ExitCode> {
  const done = task === 'root' ? await runRootTask(await loadGraph(cwd)) : runPackageTask(cwd);
  listChanges(done, false);
  return reportProblems(done);
}
