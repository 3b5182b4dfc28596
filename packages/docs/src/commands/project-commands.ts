/** The commands that a document gives. Each runs as written from the workspace root. */

import {
  compareText,
  groupBy,
  isTypeTest,
  pathWithin,
  type File,
  type Graph,
  type Project,
  type Target,
  type Workspace,
} from '@ctxgraph/graph';
import { hasTurboTask, script, target, taskRunner } from './invoke';
import { isUnitTest, isUsable, ROLE_NAMES, rolesOf } from './roles';
import { fileArguments, runnerOf } from './runners';
import { pathArgument, shellLine } from './shell';

export interface Command {
  label: string;
  command: string;
}

export function projectCommands(workspace: Workspace, project: Project, files: File[]): Command[] {
  const roles = rolesOf(project.targets);
  const sample = sampleTest(project, files);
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
  const own = new Map(rolesOf(rootScripts(workspace)));
  // Without a root script, the task runner can still run a role's target wherever there is one.
  const targets = [...projects.values()].flatMap((project) => Object.entries(project.targets));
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

function rootScripts({ manifest }: Workspace): Record<string, Target> {
  const scripts = Object.entries(manifest?.scripts ?? {});
  return Object.fromEntries(scripts.map(([name, command]) => [name, { command, inNx: false }]));
}

/**
 * A plain unit test to show the command with: from the folder that has most of them, which the
 * runner surely covers, and with the shortest path, which is the least likely to go.
 */
function sampleTest({ root }: Project, files: File[]): string | undefined {
  const drivesBrowser = new Set(
    files
      .filter(({ externals }) => externals.some((name) => /playwright|cypress/.test(name)))
      .map(({ path }) => path),
  );
  const isPlain = ({ kind, path, imports }: File): boolean =>
    kind === 'test' &&
    !isTypeTest(path) &&
    ![path, ...imports.map(({ file }) => file)].some((file) => drivesBrowser.has(file)) &&
    !/(\b|_)(e2e|cy|integration|browser)(\b|_)/.test(pathWithin(root, path));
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
  const { executor, cwd = '.' } = project.targets[name ?? ''] ?? {};
  if (name === undefined) return undefined;
  if (executor !== undefined) return target(workspace, project, name, [`--testFile=${file}`]);
  const isReachable = cwd === '.' || cwd === project.root;
  return isReachable
    ? target(workspace, project, name, fileArguments(project.targets[name], pathWithin(cwd, file)))
    : undefined;
}

/** The target itself if it starts a runner; else the first such script that it calls, or the unit tests. */
function runnerTarget(targets: Record<string, Target>, name: string): string | undefined {
  const runner = runnerOf(targets[name]);
  if (runner !== undefined) return runner === 'playwright' ? undefined : name;
  const called = (targets[name]?.command ?? '').split(/[\s"']+/);
  return [...called, 'test:unit'].find(
    (word) => isUnitTest(word, targets[word]) && isUsable(targets[word]),
  );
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
