/** The commands for a project's tests that its own scripts do not give. */

import {
  isTypeTest,
  runnerNamed,
  scriptTargets,
  type AssessedFile,
  type File,
  type Graph,
  type Project,
  type Suite,
} from '@ctxgraph/graph';
import {
  at,
  compareText,
  firstOf,
  groupBy,
  magnitude,
  pathWithin,
  readManifest,
} from '@ctxgraph/workspace';
import { printed, type Command, type Invocation } from './invocation';
import { script, target } from './invoke';
import { isUsable, type Role } from './roles';
import { partOfSuite, wholeSuite } from './suite-commands';
import { roleInvocation } from './test-runs';

const SHOWN = 3;

/**
 * A plain unit test to show the command with: from the suite and folder that have most of them,
 * and with the shortest path, which is the least likely to go.
 */
export function sampleTest({ suites }: Graph, { root }: Project, files: File[]): File | undefined {
  const drivers = new Set(
    [...new Set(files.map(({ suite }) => suite))].flatMap((id) =>
      id === undefined ? [] : (suites[id]?.drives?.tests ?? []),
    ),
  );
  const tests = files.filter(
    ({ kind, path, suite }) =>
      kind === 'test' &&
      !isTypeTest(path) &&
      suite !== undefined &&
      at(suites, suite).runner !== undefined,
  );
  const plain = tests.filter(
    ({ path }) =>
      !drivers.has(path) && !/(\b|_)(e2e|integration|browser)(\b|_)/.test(pathWithin(root, path)),
  );
  const groups = groupBy(
    plain.length > 0 ? plain : tests,
    ({ path, suite }) => `${suite} ${/^[^/]+\//.exec(pathWithin(root, path))?.[0]}`,
  );
  const [most = []] = [...groups.values()].sort((a, b) => b.length - a.length);
  const oddness = (path: string): number => Number(!/(^|\/)[^./]+\.(test|spec)\.\w+$/.test(path));
  return most.sort(
    ({ path: a }, { path: b }) =>
      oddness(a) - oddness(b) || a.length - b.length || compareText(a, b),
  )[0];
}

/** Runs those tests of a suite that are in one project: by the folder, if the suite has others too. */
export function suiteWithin(
  graph: Graph,
  suite: Suite,
  { root, name }: Project,
): Invocation | undefined {
  const isAllHere = suite.project === name;
  const byFolder =
    !isAllHere &&
    root !== '.' &&
    suite.runner !== undefined &&
    runnerNamed(suite.runner).selectsFolders;
  return (
    (byFolder ? partOfSuite(graph, suite, [`${root}/`])?.() : undefined) ??
    suiteInvocation(graph, suite)
  );
}

/** A command for a whole suite, whatever is known of its runner. */
export function suiteInvocation(graph: Graph, suite: Suite): Invocation | undefined {
  const { workspace, projects } = graph;
  const whole = wholeSuite(graph, suite)?.();
  if (whole) return whole;
  const project = projects.get(suite.project ?? '');
  const name = suite.start.target;
  const targets =
    project?.root === suite.folder
      ? project.targets
      : scriptTargets(readManifest(workspace.files, suite.folder), () => false);
  if (name !== undefined && isUsable(name, targets)) {
    const args = project?.root === suite.folder ? target(workspace, project, name) : undefined;
    return args
      ? { cwd: '.', args }
      : { cwd: suite.folder, args: script(workspace, undefined, name) };
  }
  if (suite.runner !== undefined) return partOfSuite(graph, suite, [])?.();
  return firstOf<Role, Invocation>(suite.drives ? ['End-to-end test', 'Test'] : ['Test'], (role) =>
    roleInvocation(workspace, project, role),
  );
}

/** The suites that drive the project, or an application that is built on it. */
export function coveringSuites(graph: Graph, project: Project, files: AssessedFile[]): Command[] {
  const lists = new Set(
    files.filter(({ kind }) => kind === 'source').map(({ tests }) => tests.suites),
  );
  // A suite that only starts single scripts is named on their lines.
  const suites = [...new Set([...lists].flat())]
    .map((id) => at(graph.suites, id))
    .filter(({ drives }) => drives?.projects.length !== 0);
  const distance = (suite: Suite): number =>
    Number(suite.project !== project.name) +
    Number(!suite.drives?.projects.some((driven) => driven.project === project.name));
  const commands = suites
    .sort(
      (a, b) =>
        distance(a) - distance(b) ||
        magnitude(b.drives?.tests.length ?? 0) - magnitude(a.drives?.tests.length ?? 0) ||
        compareText(a.folder, b.folder),
    )
    .slice(0, SHOWN + 1)
    .flatMap((suite) => {
      const invocation = suiteInvocation(graph, suite);
      return invocation
        ? {
            label: 'May be covered by',
            about: { suite, from: project.name },
            command: printed(invocation),
          }
        : [];
    });
  return commands.slice(0, SHOWN);
}
