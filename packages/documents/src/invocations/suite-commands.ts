/** The ways to start one suite: whole, or on some of its files. */

import { runnerNamed, type Graph, type Runner, type Suite } from '@ctxgraph/graph';
import { at, binary, pathArgument, relativePath, type Workspace } from '@ctxgraph/workspace';
import type { Invocation } from './invocation';
import { nxTarget, script, target } from './invoke';

/** A command, and the same with arguments that make its runner report. */
export type Starter = (reporting?: string[]) => Invocation;

/** Through its script or target, if that runs all of it and then ends. */
export function wholeSuite(graph: Graph, suite: Suite): Starter | undefined {
  const { takes, args, direct } = suite.start;
  if (suite.runner === undefined) return undefined;
  const runner = runnerNamed(suite.runner);
  // Node takes what follows a path for another path.
  if (takes === 'flags' && runner.alone && suite.start.direct) return undefined;
  if (takes !== 'nothing') return throughTarget(graph, suite, runner.once?.(args) ?? [], []);
  return direct && suite.configs.length > 0 && suite.start.target === undefined
    ? directly(graph, suite, runner, [])
    : undefined;
}

/** `undefined` if no one command can name these files or folders. */
export function partOfSuite(graph: Graph, suite: Suite, paths: string[]): Starter | undefined {
  if (suite.runner === undefined) return undefined;
  const runner = runnerNamed(suite.runner);
  const { takes, args, cwd } = suite.start;
  const local = paths.map(
    (path) =>
      relativePath(cwd, path) +
      (path.endsWith('/') && !relativePath(cwd, path).endsWith('/') ? '/' : ''),
  );
  const ending = runner.once?.(args) ?? [];
  const selection =
    takes === 'paths'
      ? runner.select(local, [...args, ...ending])
      : takes === 'options'
        ? runner.selectInExecutor?.(local)
        : undefined;
  return (
    (selection && throughTarget(graph, suite, ending, selection)) ??
    directly(graph, suite, runner, local)
  );
}

function throughTarget(
  { workspace, projects }: Graph,
  suite: Suite,
  flags: string[],
  selection: string[],
): Starter | undefined {
  const { target: name, takes } = suite.start;
  if (name === undefined) return undefined;
  const project = [...projects.values()].find(({ root }) => root === suite.folder);
  const withArguments = (args: string[]): Invocation | undefined => {
    if (!project) return { cwd: suite.folder, args: script(workspace, undefined, name, args) };
    const words =
      takes === 'options'
        ? nxTarget(workspace, project, name, args)
        : target(workspace, project, name, args);
    return words && { cwd: '.', args: words };
  };
  const plain = withArguments([...flags, ...selection]);
  return (
    plain &&
    ((reporting = []) => withArguments([...flags, ...withReporting(selection, reporting)]) ?? plain)
  );
}

function directly(
  { workspace }: Graph,
  { start: { direct, cwd }, folder }: Suite,
  runner: Runner,
  paths: string[],
): Starter | undefined {
  if (!direct) return undefined;
  const words = installed(workspace, direct.start);
  const before = direct.before.map((step): Invocation =>
    'script' in step
      ? { cwd: folder, args: script(workspace, undefined, step.script) }
      : { cwd: step.cwd, env: step.env, args: installed(workspace, step.words) },
  );
  const args = [...direct.args, ...(runner.once?.([...direct.start, ...direct.args]) ?? [])];
  const selection = paths.length === 0 ? direct.paths : runner.select(paths, args);
  const invocation = (all: string[]): Invocation => ({ cwd, env: direct.env, args: all, before });
  if (selection)
    return (reporting = []) =>
      invocation([...words, ...args, ...withReporting(selection, reporting)]);
  const { alone } = runner;
  return alone && paths.length === 1
    ? (reporting = []) =>
        invocation([...alone([...words, ...args]), ...reporting, ...paths.map(pathArgument)])
    : undefined;
}

/** After the selection's own options, which it overrides, and before its paths, as Node needs. */
function withReporting(selection: string[], reporting: string[]): string[] {
  const firstPath = selection.findIndex((word) => !word.startsWith('-'));
  return selection.toSpliced(firstPath < 0 ? selection.length : firstPath, 0, ...reporting);
}

/** Programs that come with the system, and that a package manager would not find. */
const GLOBAL =
  /^(node|npm|npx|pnpm|yarn|bunx?|deno|sh|bash|xvfb-run|docker(-compose)?|make|cargo|go|python3?|git|cp|mv|touch|sleep)$|\//;

/** A script finds the workspace's binaries by itself. */
function installed(workspace: Workspace, words: string[]): string[] {
  return GLOBAL.test(at(words, 0))
    ? words
    : [...binary(workspace, at(words, 0)), ...words.slice(1)];
}
