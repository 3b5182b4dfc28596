/** What Surefire and Failsafe ran: by their XML files, or else by their lines in the log. */

import { join } from 'node:path';
import type { EndedRun, Results, TestedProject, TestReport } from '@ctxgraph/model';
import { junitCases } from '../shared/junit-cases';
import { reportsIn, verdictOfCases, verdictOfCounts, type Case } from '../shared/reports';
import { holdsTestClass, verdictOfClasses } from '../shared/test-classes';

const COUNTS =
  /Tests run: (\d+), Failures: (\d+), Errors: (\d+), Skipped: (\d+)(?:.* -+ in (.+))?/g;

export default { holdsTests: holdsTestClass, read } satisfies TestReport;

function read({ output, files, startedAt }: EndedRun, { name, root }: TestedProject): Results {
  const written = ['surefire-reports', 'failsafe-reports']
    .flatMap((folder) => reportsIn(join(files.root, root, 'target', folder), '.xml', startedAt))
    .flatMap(junitCases);
  const log = logOf(output, name);
  const lines = [...log.matchAll(COUNTS)].map(([, run, failures, errors, skipped, className]) => {
    const failed = Number(failures) + Number(errors);
    const passed = Number(run) - failed - Number(skipped);
    return { className, passed, failed, skipped: Number(skipped) };
  });
  const logged = lines.flatMap(({ className, passed, failed }): Case[] =>
    className === undefined
      ? []
      : [{ name: className, status: failed > 0 ? 'failed' : passed > 0 ? 'passed' : 'skipped' }],
  );
  const cases = written.length > 0 ? written : logged;
  // A test that passes when it is run again fails in its class's line, and not in the total.
  const totals = lines.filter(({ className }) => className === undefined);
  const hasRunNone =
    lines.length === 0 && /No tests to run|Tests are skipped|BUILD SUCCESS/.test(output);
  return {
    all:
      written.length > 0
        ? verdictOfCases(written)
        : hasRunNone
          ? 'absent'
          : verdictOfCounts(totals.length > 0 ? totals : lines),
    of: (path) => (cases.length > 0 ? verdictOfClasses(cases, path, files) : undefined),
  };
}

/** The log of one module's goals. With `-am`, the modules that it needs are tested too. */
function logOf(output: string, artifact: string): string {
  const [, ...parts] = output.split(/^.*--- .* @ (\S+) ---.*$/m);
  if (parts.length === 0) return output;
  return parts.filter((_, place) => place % 2 === 1 && parts[place - 1] === artifact).join('\n');
}
