/** The commands that a document gives. Each runs as written from the workspace root. */

import { isTypeTest, type File, type Graph, type Project } from '@ctxgraph/graph';
import {
  compareText,
  groupBy,
  hasTurboTask,
  pathArgument,
  pathWithin,
  shellLine,
  taskRunner,
  type Workspace,
} from '@ctxgraph/workspace';
import { rootScripts, script, target, targetWithFiles } from './invoke';
import { isUsable, ROLE_NAMES, rolesOf, runnerTarget } from './roles';
import { fileArguments, runnerOf } from './runners';
import { browserRunner } from './test-commands';

export interface Command {
  label: string;
  command: string;
}

export function projectCommands(graph: Graph, project: Project, files: File[]): Command[] {
  const { workspace } = graph;
  const roles = rolesOf(project.targets);
  const sample = sampleTest(graph, project, files);
  const commands = roles.flatMap(([role, name]) => [
    ...labelled(role, target(workspace, project, name)),
    ...labelled(
      'Test one file',
      role === 'Test' && sample ? testOneFile(workspace, project, name, sample) : undefined,
    ),
  ]);
  const isTestedFromRoot = sample !== undefined && !roles.some(([role]) => role === 'Test');
  return isTestedFromRoot ? [...testsFromRoot(workspace, project, sample), ...commands] : commands;
}

export function workspaceCommands({ workspace, projects }: Graph): Command[] {
  // Without a root script, the task runner can still run a role's target wherever there is one.
  const targets = [...projects.values()].flatMap((project) => Object.entries(project.targets));
  // `nx test` with no project runs the default one, which would pass for all of them.
  const isForOne = (command = ''): boolean =>
    projects.size > 1 &&
    [...command.matchAll(/\bnx ([\w:-]+)(?= *($|[&|;]|--))/g)].some(([, word]) =>
      targets.some(([name, { inNx }]) => inNx && name === word),
    );
  const scripts = Object.entries(rootScripts(workspace)).filter(
    ([, { command }]) => !isForOne(command),
  );
  const own = new Map(rolesOf(Object.fromEntries(scripts)));
  const shared = new Map(
    rolesOf(Object.fromEntries(targets.filter(([, found]) => isUsable(found)))),
  );
  const everywhere = (name: string | undefined): string[] | undefined => {
    if (name === undefined) return undefined;
    if (workspace.tooling.nxJson) return [...taskRunner(workspace, 'nx'), 'run-many', '-t', name];
    return hasTurboTask(workspace, name)
      ? [...taskRunner(workspace, 'turbo'), 'run', name]
      : undefined;
  };
  return [
    ...labelled('Install', workspace.manifest && [workspace.tooling.packageManager, 'install']),
    ...ROLE_NAMES.flatMap((role) => {
      const [name, target] = [own.get(role), shared.get(role)];
      return labelled(role, name ? script(workspace, undefined, name) : everywhere(target));
    }),
  ];
}

function labelled(label: string, args: string[] | undefined): Command[] {
  return args ? [{ label, command: shellLine(args) }] : [];
}

/**
 * A plain unit test to show the command with: from the folder that has most of them, which the
 * runner surely covers, and with the shortest path, which is the least likely to go.
 */
function sampleTest(graph: Graph, { root }: Project, files: File[]): string | undefined {
  const isPlain = ({ kind, path }: File): boolean =>
    kind === 'test' &&
    !isTypeTest(path) &&
    !browserRunner(graph, path) &&
    !/(\b|_)(e2e|integration|browser)(\b|_)/.test(pathWithin(root, path));
  const paths = files.filter(isPlain).map(({ path }) => path);
  const byFolder = groupBy(paths, (path) => /^[^/]+\//.exec(pathWithin(root, path))?.[0]);
  const [most = []] = [...byFolder.values()].sort((a, b) => b.length - a.length);
  const oddness = (path: string): number => Number(!/(^|\/)[^./]+\.(test|spec)\.\w+$/.test(path));
  return most.sort(
    (a, b) => oddness(a) - oddness(b) || a.length - b.length || compareText(a, b),
  )[0];
}

function testOneFile(
  workspace: Workspace,
  project: Project,
  testTarget: string,
  file: string,
): string[] | undefined {
  const name = runnerTarget(project.targets, testTarget);
  return name === undefined ? undefined : targetWithFiles(workspace, project, name, [file]);
}

/** Many workspaces have one runner at the root, which takes a path as a filter. */
function testsFromRoot(workspace: Workspace, project: Project, sample: string): Command[] {
  const scripts = rootScripts(workspace);
  const [, test] = rolesOf(scripts).find(([role]) => role === 'Test') ?? [];
  const name = test === undefined ? undefined : runnerTarget(scripts, test);
  if (name === undefined || project.root === '.') return [];
  const run = (args: string[]): string[] => script(workspace, undefined, name, args);
  return [
    ...labelled(
      'Test',
      runnerOf(scripts[name]) === 'node' ? undefined : run([pathArgument(`${project.root}/`)]),
    ),
    ...labelled('Test one file', run(fileArguments(scripts[name], sample))),
  ];
}
