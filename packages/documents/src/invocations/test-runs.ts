/** The commands that run a selection of tests, each with a suite that takes it. */

import {
  endingArguments,
  isTypeTest,
  runnerNamed,
  runsOnlyRunners,
  scriptsRunBy,
  type Graph,
  type Project,
  type Report,
  type Suite,
} from '@ctxgraph/graph';
import { at, firstOf, fitsCommandLine, got, groupBy, type Workspace } from '@ctxgraph/workspace';
import { printed, type Invocation } from './invocation';
import { rootScripts, script, target } from './invoke';
import { hasNoTests, runsNoTest, suitesRunBy, unreadScriptsOver } from './script-tests';
import { isTestRole, isUsable, nameInRole, rolesOf, type Role } from './roles';
import { partOfSuite, wholeSuite, type Starter } from './suite-commands';

export interface TestRun {
  /** The selected tests that it is to run. */
  tests: string[];
  start: Starter;
  /** `undefined` where the runner cannot be asked what it ran. */
  report: { runner: Report; cwd: string; args?: string[] } | undefined;
}

/** Up to this many, naming the files is clearer than running their whole suite. */
const FEW = 5;

/**
 * @param whole projects that are to be tested in full, even if they have no test file that we know.
 * @param changed suites whose own config or setup is changed, and which must run whatever else does.
 */
export function testRuns(
  graph: Graph,
  tests: string[],
  whole: Project[] = [],
  changed: Suite[] = [],
): { runs: TestRun[]; unrunnable: string[] } {
  const runs: TestRun[] = [];
  const unrunnable: string[] = [];
  const bySuite = groupBy(tests, (path) => graph.suites[graph.files.get(path)?.suite ?? -1]);
  // A `test` script that runs a file under two configs passes only if both do.
  const isTwin = ({ start, folder }: Suite): boolean =>
    start.isUsual &&
    [...bySuite.keys()].some((other) => other?.start.isUsual && other.folder === folder);
  const selected = new Set(tests);
  for (const suite of graph.suites.filter((each) => changed.includes(each) || isTwin(each))) {
    const taken = suite.tests.filter(
      (path) =>
        selected.has(path) &&
        graph.suites[graph.files.get(path)?.suite ?? -1]?.runner === suite.runner,
    );
    if (taken.length > 0)
      bySuite.set(suite, [...new Set([...(bySuite.get(suite) ?? []), ...taken])]);
  }
  for (const [suite, paths] of bySuite) {
    const isWanted = whole.some(({ name }) => name === suite?.project);
    const found =
      suite && (runsOf(graph, suite, paths, isWanted) ?? blindRuns(graph, suite, paths));
    if (found) runs.push(...found);
    else unrunnable.push(...paths);
  }
  const tested = new Set(tests.map((path) => graph.files.get(path)?.project));
  for (const project of whole.filter(({ name }) => !tested.has(name))) {
    const name = nameInRole('Test', project.targets);
    // Its runner would either pass on nothing, or fail for lack of a test.
    if (name === undefined || (runsNoTest(graph, project, name) && hasNoTests(graph, project)))
      continue;
    const invocation = roleInvocation(graph.workspace, project, 'Test');
    if (invocation) runs.push({ tests: [], start: () => invocation, report: undefined });
  }
  const same = groupBy(runs, ({ start }) => printed(start()));
  return {
    runs: [...same.values()].map((group) => ({
      ...at(group, 0),
      tests: group.flatMap((run) => run.tests),
    })),
    unrunnable,
  };
}

function runsOf(
  graph: Graph,
  suite: Suite,
  tests: string[],
  isWanted: boolean,
): TestRun[] | undefined {
  if (suite.runner === undefined) return undefined;
  const { report: runner } = runnerNamed(suite.runner);
  const report = runner && { runner, cwd: suite.start.cwd, args: suite.start.args };
  // Type tests may need a flag, and a config that could not be read may take less than we think.
  const isAll =
    tests.length === suite.tests.length &&
    (isWanted || tests.length > FEW) &&
    !tests.some(isTypeTest);
  const all = isAll ? wholeSuite(graph, suite) : undefined;
  if (all) return [{ tests, start: all, report }];

  const runsFor = (paths: string[]): TestRun[] | undefined => {
    const start = fitsCommandLine(paths) ? partOfSuite(graph, suite, paths) : undefined;
    if (start) return [{ tests: paths, start, report }];
    if (paths.length === 1) return undefined;
    const [first, second] = [paths.slice(0, paths.length >> 1), paths.slice(paths.length >> 1)].map(
      runsFor,
    );
    return first && second && [...first, ...second];
  };
  const anyway = wholeSuite(graph, suite);
  return runsFor(tests) ?? (anyway && [{ tests, start: anyway, report }]);
}

/** A script that may run them, and that cannot tell us whether it did. */
function blindRuns(graph: Graph, suite: Suite, tests: string[]): TestRun[] | undefined {
  const { workspace, projects } = graph;
  const project = projects.get(suite.project ?? '');
  const own =
    suite.start.target === undefined || !project || !isUsable(suite.start.target, project.targets)
      ? undefined
      : target(workspace, project, suite.start.target);
  const runs = [...groupBy(tests, (path) => suite.drives?.tests.includes(path))].map(
    ([isDriver, paths]) => {
      const roles: Role[] = isDriver ? ['End-to-end test', 'Test'] : ['Test'];
      const invocation = own
        ? { cwd: '.', args: own }
        : firstOf([project, undefined], (place) => mayRun(graph, place, roles, paths));
      return invocation && { tests: paths, start: () => invocation, report: undefined };
    },
  );
  return runs.every((run) => run !== undefined) ? runs : undefined;
}

/** A script of a project, or of the root, that is not known to leave these tests out. */
function mayRun(
  graph: Graph,
  project: Project | undefined,
  roles: Role[],
  tests: string[],
): Invocation | undefined {
  const { workspace } = graph;
  const place = project ?? { root: '.', targets: rootScripts(workspace) };
  const unread = unreadScriptsOver(graph, place.root)
    .filter(({ folder }) => folder === place.root)
    .flatMap(({ start }) => start.scripts);
  const leavesOut = (name: string): boolean => {
    const called = scriptsRunBy(name, place.targets);
    const suites = suitesRunBy(graph, place, name);
    return (
      suites.length > 0 &&
      runsOnlyRunners(place.root, place.targets, name) &&
      !unread.some((each) => called.has(each)) &&
      // The script may start the type checker too.
      !tests.some((test) => isTypeTest(test) || suites.some((suite) => suite.tests.includes(test)))
    );
  };
  const filled = new Map(rolesOf(place.targets));
  const role = roles.find((each) => filled.has(each) && !leavesOut(got(filled, each)));
  if (role) return roleInvocation(workspace, project, role);
  const name = unread.find((each) => isUsable(each, place.targets));
  if (name === undefined) return undefined;
  const args = project ? target(workspace, project, name) : script(workspace, undefined, name);
  return args && { cwd: '.', args };
}

/** The script or target that fills a role in a project, or at the root. It ends by itself. */
export function roleInvocation(
  workspace: Workspace,
  project: Project | undefined,
  role: Role,
): Invocation | undefined {
  const name = nameInRole(role, project?.targets ?? rootScripts(workspace));
  return name === undefined ? undefined : invocationAs(workspace, project, role, name);
}

/** The same, for a caller that knows which name fills the role. */
export function invocationAs(
  workspace: Workspace,
  project: Project | undefined,
  role: Role,
  name: string,
): Invocation | undefined {
  const targets = project?.targets ?? rootScripts(workspace);
  const ending = isTestRole(role) ? endingArguments(project?.root ?? '.', targets, name) : [];
  const args = project
    ? target(workspace, project, name, ending, true)
    : script(workspace, undefined, name, ending);
  return args && { cwd: '.', args };
}
