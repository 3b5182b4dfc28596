/** The commands for a project that is tested by the tests of others. */

import {
  isTestProject,
  runnerNamed,
  type AssessedFile,
  type Graph,
  type Project,
  type Suite,
} from '@ctxgraph/graph';
import { at, compareText, got, groupBy, magnitude } from '@ctxgraph/workspace';
import { printed, type Command, type Invocation } from './invocation';
import { partOfSuite } from './suite-commands';
import { sampleTest, suiteInvocation, suiteWithin } from './suite-lines';
import { roleInvocation } from './test-runs';

const SHOWN = 3;

/** Names the projects whose tests reach most of this one, where its own do not. */
export function testsElsewhere(graph: Graph, project: Project, files: AssessedFile[]): Command[] {
  const sources = files.filter(
    ({ kind, runnable, tests }) =>
      kind === 'source' && runnable && tests.reached && !tests.isBehindMocks,
  );
  const byOthers = sources.filter(({ tests }) => !tests.projects.includes(project.name));
  if (byOthers.length * 2 <= sources.length) return [];
  const counts = new Map<string, number>();
  for (const [names, group] of groupBy(byOthers, ({ tests }) => tests.projects))
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + group.length);
  const ranked = [...counts].sort(
    ([a, first], [b, second]) =>
      magnitude(second) - magnitude(first) ||
      Number(isTestProject(b)) - Number(isTestProject(a)) ||
      compareText(a, b),
  );
  const names = ranked.map(([name]) => name);
  const commands: Command[] = [];
  let left = byOthers;
  for (const name of names) {
    if (commands.length === SHOWN) break;
    // Each further line has to reach a file that the earlier ones do not.
    if (!left.some(({ tests }) => tests.projects.includes(name))) continue;
    const run = runOf(graph, got(graph.projects, name), names);
    if (!run) continue;
    const command = printed(run.invocation);
    commands.push(
      run.names.length > SHOWN
        ? { label: 'Tests that reach it, in other projects', command }
        : { label: 'Tests that reach it, in', about: { projects: run.names }, command },
    );
    left = left.filter(({ tests }) => !tests.projects.some((each) => run.names.includes(each)));
  }
  return commands;
}

/**
 * Runs the tests of a project. Projects that reach one file may call different functions of it, so
 * a suite that several of them share runs for all of those.
 */
function runOf(
  graph: Graph,
  project: Project,
  reaching: string[],
): { names: string[]; invocation: Invocation } | undefined {
  const own = roleInvocation(graph.workspace, project, 'Test');
  if (own) return { names: [project.name], invocation: own };
  const suite = usualSuite(graph, project);
  if (!suite) return undefined;
  const inSuite = new Set(suite.tests.map((path) => got(graph.files, path).project));
  const names = reaching.filter((name) => inSuite.has(name)).sort(compareText);
  const roots = names.map((name) => got(graph.projects, name).root);
  const isByFolder =
    names.length <= SHOWN &&
    !roots.includes('.') &&
    runnerNamed(String(suite.runner)).selectsFolders;
  const invocation =
    names.length === 1
      ? suiteWithin(graph, suite, project)
      : ((isByFolder
          ? partOfSuite(
              graph,
              suite,
              roots.map((root) => `${root}/`),
            )?.()
          : undefined) ?? suiteInvocation(graph, suite));
  return invocation && { names, invocation };
}

function usualSuite(graph: Graph, project: Project): Suite | undefined {
  const files = graph.workspace.files
    .below(project.root)
    .flatMap((path) => graph.files.get(path) ?? [])
    .filter((file) => file.project === project.name);
  const id = sampleTest(graph, project, files)?.suite;
  return id === undefined ? undefined : at(graph.suites, id);
}
