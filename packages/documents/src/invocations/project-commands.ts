/** The commands that a document gives. Each runs as written from the workspace root. */

import {
  endingArguments,
  type AssessedFile,
  type Graph,
  type Project,
  type Suite,
} from '@ctxgraph/graph';
import { at, hasTurboTask, installerOf, shellLine, taskRunner } from '@ctxgraph/workspace';
import { printed, type Command, type Invocation } from './invocation';
import { rootScripts, script } from './invoke';
import { otherSuites } from './other-suites';
import { partLines, wholeBuildLines } from './part-commands';
import { isTestRole, isUsable, ROLE_NAMES, rolesOf, type Role } from './roles';
import { hasNoTests, runsNoTest, suitesRunBy } from './script-tests';
import { partOfSuite } from './suite-commands';
import { coveringSuites, sampleTest, suiteWithin } from './suite-lines';
import { invocationAs } from './test-runs';
import { testsElsewhere } from './tests-elsewhere';
import { isFalseTypeCheck } from './type-checks';

export const NO_TESTS = 'Has no tests. For new ones';

export function projectCommands(graph: Graph, project: Project, files: AssessedFile[]): Command[] {
  const line = (label: string, invocation: Invocation | undefined): Command[] =>
    invocation ? [{ label, command: printed(invocation) }] : [];
  const filled = new Map(
    rolesOf(project.targets).filter(([, name]) => !checksNoTypes(graph, project, name)),
  );
  const run = new Map(
    [...filled]
      .filter(([role]) => isTestRole(role))
      .map(([role, name]) => [role, suitesRunBy(graph, project, name)]),
  );
  const idle = [...filled].filter(
    ([role, name]) => run.get(role)?.length === 0 && runsNoTest(graph, project, name),
  );
  const isUntested = idle.length > 0 && hasNoTests(graph, project);
  const sample = sampleTest(graph, project, files);
  // Where no runner is known for the project's tests, such a script is still the best guess.
  if (isUntested || sample) for (const [role] of idle) filled.delete(role);
  const ofRole = (role: Role): Invocation | undefined => {
    const name = filled.get(role);
    return name === undefined ? undefined : invocationAs(graph.workspace, project, role, name);
  };
  const suite = sample?.suite === undefined ? undefined : at(graph.suites, sample.suite);
  const suitesOf = (role: Role): Suite[] => run.get(role) ?? [];
  const test = ofRole('Test');
  const standIn =
    suite && !test && !suitesOf('End-to-end test').includes(suite) ? suite : undefined;
  const tests = [
    ...line('Test', test ?? (standIn && suiteWithin(graph, standIn, project))),
    ...line('End-to-end test', ofRole('End-to-end test')),
  ];
  const others = [
    ...testsElsewhere(graph, project, files),
    ...coveringSuites(graph, project, files),
    ...otherSuites(graph, project, files, [
      ...suitesOf('Test'),
      ...suitesOf('End-to-end test'),
      ...(standIn ? [standIn] : []),
    ]),
  ];
  return [
    ...line(
      'Install',
      project.installer && { cwd: project.root, args: [project.installer, 'install'] },
    ),
    ...line(
      NO_TESTS,
      isUntested ? invocationAs(graph.workspace, project, ...at(idle, 0)) : undefined,
    ),
    ...tests.slice(0, 1),
    ...line('Test one file', sample && suite && partOfSuite(graph, suite, [sample.path])?.()),
    ...tests.slice(1),
    ...others.filter(
      ({ command }, index) =>
        ![...tests, ...others.slice(0, index)].some((earlier) => earlier.command === command),
    ),
    ...ROLE_NAMES.filter((role) => !isTestRole(role)).flatMap((role) => line(role, ofRole(role))),
    ...partLines(graph, project),
  ];
}

export function workspaceCommands(graph: Graph): Command[] {
  const { workspace, projects } = graph;
  // Without a root script, the task runner can still run a role's target wherever there is one.
  const targets = [...projects.values()].flatMap((project) =>
    Object.entries(project.targets).filter(([name]) => !checksNoTypes(graph, project, name)),
  );
  // `nx test` with no project runs the default one, which would pass for all of them.
  const isForOne = (command = ''): boolean =>
    projects.size > 1 &&
    [...command.matchAll(/\bnx ([\w:-]+)(?= *($|[&|;]|--))/g)].some(([, word]) =>
      targets.some(([name, { inNx }]) => inNx && name === word),
    );
  // Turborepo passes a task for which no package has a script.
  const testsNothing = (command = ''): boolean =>
    /^turbo (run )?test( --[^&|;]*)?$/.test(command) &&
    !targets.some(
      ([name, target]) => target.command !== command && /test|e2e|spec|unit/.test(name),
    );
  const scripts = Object.entries(rootScripts(workspace)).filter(
    ([name, { command }]) =>
      !isForOne(command) &&
      !testsNothing(command) &&
      !isFalseTypeCheck(workspace.files, '.', name, command),
  );
  const own = new Map(rolesOf(Object.fromEntries(scripts)));
  const shared = new Map(
    rolesOf(
      Object.fromEntries(
        [...new Map(targets.map((entry) => [JSON.stringify(entry), entry])).values()].filter(
          ([name, found]) => isUsable(name, { [name]: found }),
        ),
      ),
    ),
  );
  const everywhere = (name: string | undefined): string[] | undefined => {
    if (name === undefined) return undefined;
    if (workspace.tooling.nxJson) return [...taskRunner(workspace, 'nx'), 'run-many', '-t', name];
    return hasTurboTask(workspace, name)
      ? [...taskRunner(workspace, 'turbo'), 'run', name]
      : undefined;
  };
  return [
    ...labelled(
      'Install',
      (workspace.manifest ?? workspace.tooling.isRush)
        ? [installerOf(workspace), 'install']
        : undefined,
    ),
    ...ROLE_NAMES.flatMap((role) => {
      const [name, target] = [own.get(role), shared.get(role)];
      return labelled(
        role,
        name
          ? script(
              workspace,
              undefined,
              name,
              isTestRole(role) ? endingArguments('.', rootScripts(workspace), name) : [],
            )
          : everywhere(target),
      );
    }),
    ...wholeBuildLines(graph),
  ];
}

function checksNoTypes({ workspace }: Graph, { root, manifest }: Project, name: string): boolean {
  return isFalseTypeCheck(workspace.files, root, name, manifest?.scripts[name]);
}

function labelled(label: string, args: string[] | undefined): Command[] {
  return args ? [{ label, command: shellLine(args) }] : [];
}
