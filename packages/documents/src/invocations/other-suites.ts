/** The commands for those tests of a project that its usual commands do not run. */

import { isTypeTest, type File, type Graph, type Project, type Suite } from '@ctxgraph/graph';
import { at, groupBy } from '@ctxgraph/workspace';
import { printed, type Command } from './invocation';
import { partOfSuite } from './suite-commands';
import { suiteWithin } from './suite-lines';

/** A project of sample applications can have a config for each. */
const SHOWN = 6;
/** A command that would name more files than this names one, as an example. */
const NAMED = 3;

/** A line for each suite with a test of the project that none of the named suites takes. */
export function otherSuites(
  graph: Graph,
  project: Project,
  files: File[],
  named: Suite[],
): Command[] {
  const taken = new Set(named.flatMap(({ tests }) => tests));
  const left = files.filter(
    ({ path, suite }) => suite !== undefined && !taken.has(path) && !isTypeTest(path),
  );
  return [...groupBy(left, ({ suite }) => at(graph.suites, Number(suite)))]
    .filter(([{ runner }]) => runner !== undefined)
    .sort(([a], [b]) => Number(a.start.target === undefined) - Number(b.start.target === undefined))
    .slice(0, SHOWN)
    .flatMap(([suite, tests]) => {
      const { target, direct } = suite.start;
      const isByFile =
        target === undefined && (suite.configs.length === 0 || Boolean(direct?.paths.length));
      const paths = tests.map(({ path }) => path);
      const isSample = isByFile && paths.length > NAMED;
      const invocation = isByFile
        ? partOfSuite(graph, suite, isSample ? paths.slice(0, 1) : paths)?.()
        : suiteWithin(graph, suite, project);
      return invocation
        ? { label: isSample ? 'Other tests, such as' : 'Other tests', command: printed(invocation) }
        : [];
    });
}
