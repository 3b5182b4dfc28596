/** What Gradle ran. It prints no counts, so they come from the XML files of the tasks that it names. */

import { join } from 'node:path';
import type { EndedRun, Results, TestedProject, TestReport } from '@ctxgraph/model';
import { nameOf } from '@ctxgraph/workspace';
import { junitCases } from '../shared/junit-cases';
import { reportsIn, verdictOfCases } from '../shared/reports';
import { holdsTestClass, verdictOfClasses } from '../shared/test-classes';

export default {
  holdsTests: holdsTestClass,
  // Other consoles leave out the tasks that had nothing to do.
  ask: ({ args }) => (args.length > 0 ? { args: ['--console=plain'] } : {}),
  read,
} satisfies TestReport;

function read({ output, files, startedAt }: EndedRun, { name, root }: TestedProject): Results {
  const isOwn = (path: string): boolean =>
    name.startsWith(':') ? path.endsWith(name) : path === '' || path.endsWith(`:${nameOf(root)}`);
  const tasks = [
    ...output.matchAll(/^(?:> Task )?((?::[^\s:]+)*):([^\s:]+)(?: ([A-Z-]+))?$/gm),
  ].flatMap(([, path = '', task = '', outcome]) => (isOwn(path) ? { task, outcome } : []));
  const build = join(files.root, root, 'build');
  const cases = [
    ...['test-results', 'outputs/androidTest-results'].flatMap((folder) =>
      reportsIn(join(build, folder), '.xml', startedAt),
    ),
    // Gradle vouches for an earlier result while the task's inputs are the same.
    ...tasks
      .filter(({ outcome }) => outcome === 'UP-TO-DATE' || outcome === 'FROM-CACHE')
      .flatMap(({ task }) => reportsIn(join(build, 'test-results', task), '.xml')),
  ].flatMap(junitCases);
  if (cases.length > 0)
    return { all: verdictOfCases(cases), of: (path) => verdictOfClasses(cases, path, files) };

  const outcome = tasks.findLast(({ task }) => /^test$|Test$/.test(task))?.outcome;
  const hasRunNone = outcome === 'NO-SOURCE' || outcome === 'SKIPPED';
  return { all: hasRunNone ? 'absent' : 'unknown', of: () => undefined };
}
