/** Which tests a project's scripts run, and where it is proved that there are none. */

import {
  isUnreadScript,
  kindOf,
  runsOnlyRunners,
  scriptsRunBy,
  type Graph,
  type Project,
  type Suite,
} from '@ctxgraph/graph';
import { isInside, pathWithin } from '@ctxgraph/workspace';

/** The suites with tests that a script of a folder starts, also through other scripts. */
export function suitesRunBy(
  { suites }: Graph,
  { root, targets }: Pick<Project, 'root' | 'targets'>,
  name: string,
): Suite[] {
  const called = scriptsRunBy(name, targets);
  return suites.filter(
    ({ folder, start, tests }) =>
      folder === root && tests.length > 0 && start.scripts.some((script) => called.has(script)),
  );
}

/** The test scripts that we cannot read and that may test a file or folder, the nearest first. */
export function unreadScriptsOver({ suites }: Graph, path: string): Suite[] {
  return suites
    .filter(
      (suite) => isUnreadScript(suite) && (suite.folder === path || isInside(suite.folder, path)),
    )
    .sort((a, b) => b.folder.length - a.folder.length);
}

/** Whether a script is proved to run no test at all. */
export function runsNoTest(graph: Graph, project: Project, name: string): boolean {
  return (
    suitesRunBy(graph, project, name).length === 0 &&
    runsOnlyRunners(project.root, project.targets, name) &&
    !unreadScriptsOver(graph, project.root).some(({ folder }) => folder === project.root)
  );
}

/** Whether a project is proved to have no test, also among the files that the config leaves out. */
export function hasNoTests(graph: Graph, { root, parts }: Project): boolean {
  const isTest = (path: string): boolean => {
    const file = graph.files.get(path);
    return file
      ? file.kind === 'test' || file.hasTests
      : kindOf(pathWithin(root, path), true) === 'test';
  };
  return (
    parts.length === 0 &&
    !graph.workspace.files.below(root).some(isTest) &&
    unreadScriptsOver(graph, root).length === 0
  );
}
