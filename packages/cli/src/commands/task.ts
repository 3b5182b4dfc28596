import { runPackageTask, runRootTask } from '@ctxgraph/turbo';
import { Argument } from 'commander';
import type { Common, Subcommand } from '../command';
import type { ExitCode } from '../exit-codes';
import { loadGraphWithAllWarnings } from '../load-graph';
import { listChanges, reportProblems } from '../report-plan';

export default {
  description: 'the scripts that ctx init gives Turborepo',
  example: 'ctx task root',
  arguments: [new Argument('<task>').choices(['root', 'package'])],
  run,
} satisfies Subcommand<Common>;

async function run({ cwd }: Common, [task]: string[]): Promise<ExitCode> {
  const done =
    task === 'root' ? await runRootTask(await loadGraphWithAllWarnings(cwd)) : runPackageTask(cwd);
  listChanges(done, false);
  return reportProblems(done);
}
