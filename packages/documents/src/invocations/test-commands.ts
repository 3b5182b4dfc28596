/** The commands that run a selection of test files, each with its project's real runner. */

import { isTypeTest, type Graph, type Project, type Target } from '@ctxgraph/graph';
import {
  binary,
  groupBy,
  pathArgument,
  pathWithin,
  shellLine,
  type Workspace,
} from '@ctxgraph/workspace';
import { rootScripts, script, target, targetWithFiles } from './invoke';
import { isUsable, rolesOf, runnerTarget, type Role } from './roles';
import { fileArguments, playwrightPattern, runnerOf, type Runner } from './runners';

export interface Invocation {
  /** A workspace path. */
  cwd: string;
  args: string[];
}

/** For a POSIX shell at the workspace root. */
export function printed({ cwd, args }: Invocation): string {
  return cwd === '.'
    ? shellLine(args)
    : `(cd ${shellLine([pathArgument(cwd)])} && ${shellLine(args)})`;
}

/** Past this, a command line nears the limits of some systems, and runs the whole target instead. */
const LONGEST = 24_000;

/** @param whole projects that are to be tested in full, even if they have no test file that we know. */
export function testCommands(
  graph: Graph,
  tests: string[],
  whole: Project[],
): { invocations: Invocation[]; unrunnable: string[] } {
  const invocations: Invocation[] = [];
  const unrunnable: string[] = [];
  const groups = groupBy(
    tests,
    (path) => `${graph.files.get(path)?.project}\0${browserRunner(graph, path)}`,
  );
  for (const files of groups.values()) {
    const [first = ''] = files;
    const project = graph.projects.get(graph.files.get(first)?.project ?? '');
    const invocation = invocationFor(
      graph.workspace,
      project,
      files,
      browserRunner(graph, first),
      whole,
    );
    if (invocation) invocations.push(invocation);
    else unrunnable.push(...files);
  }
  for (const project of whole) {
    const hasFiles = tests.some((path) => graph.files.get(path)?.project === project.name);
    const invocation = hasFiles ? undefined : wholeTarget(graph.workspace, project, 'Test');
    if (invocation) invocations.push(invocation);
  }
  return {
    invocations: [...new Map(invocations.map((found) => [printed(found), found])).values()],
    unrunnable,
  };
}

/** Browser tests often import their runner through a file of fixtures. */
export function browserRunner(
  { files }: Pick<Graph, 'files'>,
  path: string,
): 'playwright' | 'cypress' | undefined {
  if (/\.cy\.\w+$|(^|\/)cypress\//.test(path)) return 'cypress';
  const { imports = [], externals = [] } = files.get(path) ?? {};
  const packages = [
    ...externals,
    ...imports.flatMap(({ file }) => files.get(file)?.externals ?? []),
  ];
  return packages.includes('@playwright/test') && !externals.includes('vitest')
    ? 'playwright'
    : undefined;
}

function invocationFor(
  workspace: Workspace,
  project: Project | undefined,
  files: string[],
  browser: 'playwright' | 'cypress' | undefined,
  whole: Project[],
): Invocation | undefined {
  const everything = wholeTarget(workspace, project, browser ? 'End-to-end test' : 'Test');
  if (browser === 'cypress') return everything ?? wholeTarget(workspace, project, 'Test');
  const wantsAll = (project && whole.includes(project)) || files.join(' ').length > LONGEST;
  if (wantsAll && everything && !browser) return everything;

  const targets = project?.targets ?? {};
  const own = browser
    ? Object.keys(targets).find(
        (name) =>
          runnerOf(targets[name]) === 'playwright' &&
          isUsable(targets[name]) &&
          !name.includes('--'),
      )
    : testTargetOf(targets);
  return (
    (project && own !== undefined ? withFiles(workspace, project, own, files) : undefined) ??
    (browser || everything ? undefined : fromRoot(workspace, files)) ??
    directly(workspace, project, files, browser) ??
    everything ??
    wholeTarget(workspace, undefined, 'Test')
  );
}

function testTargetOf(targets: Record<string, Target>): string | undefined {
  const name = new Map(rolesOf(targets)).get('Test');
  return name === undefined ? undefined : runnerTarget(targets, name);
}

function wholeTarget(
  workspace: Workspace,
  project: Project | undefined,
  role: Role,
): Invocation | undefined {
  const name = new Map(rolesOf(project?.targets ?? rootScripts(workspace))).get(role);
  if (name === undefined) return undefined;
  const args = project ? target(workspace, project, name) : script(workspace, undefined, name);
  return args && { cwd: '.', args };
}

function withFiles(
  workspace: Workspace,
  project: Project,
  name: string,
  files: string[],
): Invocation | undefined {
  const args = targetWithFiles(
    workspace,
    project,
    name,
    files,
    flagsFor(project.targets[name], files),
  );
  return args && { cwd: '.', args };
}

function fromRoot(workspace: Workspace, files: string[]): Invocation | undefined {
  const scripts = rootScripts(workspace);
  const name = testTargetOf(scripts);
  if (name === undefined) return undefined;
  const args = [...flagsFor(scripts[name], files), ...fileArguments(scripts[name], ...files)];
  return { cwd: '.', args: script(workspace, undefined, name, args) };
}

/** Vitest would watch on a terminal, and pass over type tests. */
function flagsFor(found: Target | undefined, files: string[]): string[] {
  if (runnerOf(found) !== 'vitest' || found?.command === undefined) return [];
  return [
    ...(/\brun\b|--watch=false/.test(found.command) ? [] : ['--watch=false']),
    ...(files.some(isTypeTest) && !found.command.includes('--typecheck')
      ? ['--typecheck.enabled=true']
      : []),
  ];
}

/** Where no script takes files, the runner that the scripts or the tests name can be started itself. */
function directly(
  workspace: Workspace,
  project: Project | undefined,
  files: string[],
  browser: Runner | undefined,
): Invocation | undefined {
  const [cwd, [first = '']] = [project?.root ?? '.', files];
  const targets = project?.targets ?? rootScripts(workspace);
  const stated = targets[new Map(rolesOf(targets)).get('Test') ?? ''];
  // A script's own options would be lost, so one that has any is better run whole.
  if (
    !browser &&
    /(^|\s)(-c|--(?!test\b|run\b|coverage\b|passWithNoTests\b)\w)/.test(stated?.command ?? '')
  )
    return undefined;
  const evidence = stated ? (stated.command ?? stated.executor ?? '') : workspace.files.read(first);
  const isPlainJs = files.every((path) => /\.[cm]?js$/.test(path));
  const starts: [boolean, string[]][] = [
    [browser === 'playwright', [...binary(workspace, 'playwright'), 'test']],
    [/\bvitest\b|vite:test/.test(evidence), [...binary(workspace, 'vitest'), 'run']],
    [/\bjest\b/.test(evidence), [...binary(workspace, 'jest'), '--runTestsByPath']],
    [/node --test|node:test/.test(evidence) && isPlainJs, ['node', '--test']],
  ];
  const start = starts.find(([applies]) => applies)?.[1];
  const paths = files.map((path) => pathWithin(cwd, path));
  return (
    start && {
      cwd,
      args: [...start, ...(browser ? paths.map(playwrightPattern) : paths.map(pathArgument))],
    }
  );
}
