/** The runs for other ecosystems, each with the projects whose tests it is to run. */

import {
  joined,
  printed,
  roleInvocation,
  testsByTool,
  type Invocation,
  type TestRun,
} from '@ctxgraph/documents';
import { ECOSYSTEMS, otherLanguageOf, type Graph, type Project } from '@ctxgraph/graph';

export interface TestedPart {
  project: Project;
  tool: string;
  /** Whether a script or an Nx target starts the tool. */
  isWrapped: boolean;
}

export interface Run extends TestRun {
  parts: TestedPart[];
}

/**
 * @param ofSuites the runs for JavaScript. A script among them may also run another ecosystem's tool.
 * @param affected projects whose other ecosystems are to be tested.
 * @param whole projects whose test script may be among those runs.
 */
export function withPartRuns(
  graph: Graph,
  ofSuites: TestRun[],
  affected: Project[],
  whole: Project[],
  changed: string[],
): Run[] {
  const runs = new Map(
    ofSuites.map((run): [string, Run] => [printed(run.start()), { ...run, parts: [] }]),
  );
  const testsOf = (project: Project): (TestedPart & { invocation: Invocation })[] =>
    testsByTool(graph.workspace, project, changed).map((test) => ({ ...test, project }));
  for (const [invocation, parts] of joined(affected.flatMap(testsOf))) {
    const known = runs.get(printed(invocation));
    if (known) known.parts.push(...parts);
    else
      runs.set(printed(invocation), {
        tests: [],
        start: () => invocation,
        report: undefined,
        parts,
      });
  }
  for (const project of new Set(whole)) {
    const isAffected = affected.includes(project);
    if (!isAffected && project.manifest && project.parts.length === 0) continue;
    const script = roleInvocation(graph.workspace, project, 'Test');
    const run = script && runs.get(printed(script));
    if (!run || run.tests.length > 0 || run.parts.length > 0) continue;
    const own = testsOf(project);
    const tools =
      own.length > 0
        ? own.filter(({ isWrapped }) => isWrapped).map(({ tool }) => tool)
        : toolsByLanguage(graph, project);
    run.parts.push(...tools.map((tool) => ({ project, tool, isWrapped: true })));
  }
  return [...runs.values()];
}

/** An Nx project needs no manifest of its own, so its tests' language tells which tool its target starts. */
function toolsByLanguage({ workspace, files }: Graph, { name, root, parts }: Project): string[] {
  if (parts.length > 0) return parts.map(({ tool }) => tool);
  const languages = new Set(
    workspace.files.below(root).flatMap((path) => {
      const file = files.get(path);
      return file?.project === name && (file.kind === 'test' || file.hasTests)
        ? (otherLanguageOf(path) ?? [])
        : [];
    }),
  );
  const fitting = ECOSYSTEMS.filter((each) => each.languages.some((one) => languages.has(one)));
  return fitting.map(({ tool }) => tool);
}
