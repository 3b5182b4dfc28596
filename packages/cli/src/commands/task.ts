import { headWithoutDocuments, runPackageTask, runRootTask } from '@ctxgraph/turbo';
import { findRoot } from '@ctxgraph/workspace';
import { Argument } from 'commander';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphWithAllWarnings } from '../load-graph';
import { listChanges, reportProblems } from '../report-plan';
import { say } from '../terminal';

export default {
  description: 'the scripts that ctx init gives Turborepo, and a commit for TURBO_SCM_HEAD',
  example: 'ctx task root',
  arguments: [new Argument('<task>').choices(['root', 'package', 'head'])],
  run,
} satisfies Subcommand<Common>;

async function run({ cwd }: Common, [task]: string[]): Promise<ExitCode> {
  if (task === 'head') {
    say(headWithoutDocuments(findRoot(cwd)));
    return EXIT.fine;
  }
  const done =
    task === 'root' ? await runRootTask(await loadGraphWithAllWarnings(cwd)) : runPackageTask(cwd);
  listChanges(done, false);
  return reportProblems(done);
}
