/** The tests that a change calls for. */

import { printed, testCommands, workspaceCommands, type Invocation } from '@ctxgraph/documents';
import {
  isOtherLanguage,
  isRunnerConfig,
  isTypeTest,
  type AssessedProject,
  type File,
  type Graph,
} from '@ctxgraph/graph';
import { folderOf, isDocument, nameOf, stemOf } from '@ctxgraph/workspace';
import { projectsAffected } from './manifest-change';
import { Reach, type Reached } from './reach';
import { ownerOf, type Target } from './targets';

export interface TargetTests {
  target: string;
  /** Nearest first. */
  tests: string[];
  /** Why the list is empty, or longer than imports explain. */
  notes: string[];
}

export interface Tests {
  version: 1;
  targets: TargetTests[];
  /** For a POSIX shell, from the workspace root. */
  commands: string[];
  notes: string[];
}

export interface Selection {
  answer: Tests;
  invocations: Invocation[];
  /** Tests for which no command is known. */
  unrunnable: string[];
}

export function selectTests(graph: Graph, targets: Target[], isWide = false): Selection {
  const reach = new Reach(graph);
  const all = [...graph.files.values()].filter(({ kind }) => kind === 'test');
  const whole = new Set<AssessedProject>();

  const selections = targets.map((target): TargetTests => {
    const reached = isWide ? reach.from(target, 'wide') : reachedByTests(reach, target);
    const own = target.paths.filter((path) => graph.files.get(path)?.kind === 'test');
    const direct = [
      ...own,
      ...nearestFirst(
        target,
        reached.filter(({ path }) => graph.files.get(path)?.kind === 'test'),
      ),
    ];
    // A changed config, or code that a runner's config imports, can affect any test beside it.
    const unplaced = [
      ...(target.project ? [] : target.paths).map((path) => ({
        path,
        cause: whyUnplaced(graph, reach, path, direct),
      })),
      ...reached
        .filter(({ path }) => isRunnerConfig(path))
        .map(({ path }) => ({ path, cause: 'configures a test runner and uses the change' })),
    ].filter(({ cause }) => cause !== undefined);

    const notes: string[] = [];
    const extra = new Set<File>();
    if (target.project) whole.add(target.project);
    for (const { path, cause } of unplaced) {
      const owner = folderOf(path) === '.' ? undefined : ownerOf(graph, path);
      const dependents =
        owner && nameOf(path) === 'package.json'
          ? projectsAffected(graph, owner, target.manifest)
          : [];
      const projects = owner ? [owner, ...dependents] : [...graph.projects.values()];
      for (const project of projects) whole.add(project);
      const tests = owner
        ? projects.flatMap(({ name }) => all.filter(({ project }) => project === name))
        : all;
      for (const test of tests) extra.add(test);
      const others = dependents.length > 0 ? 'and of the projects that depend on it ' : '';
      notes.push(
        `${path} ${cause}, so all tests ${owner ? `of ${owner.name} ${others}` : ''}are selected.`,
      );
    }
    const tests = [...new Set([...direct, ...[...extra].map(({ path }) => path)])];
    if (tests.length === 0) notes.push(whyNone(graph, target));
    return { target: target.name, tests, notes };
  });

  const selected = [...new Set(selections.flatMap(({ tests }) => tests))];
  const { invocations, unrunnable } = testCommands(graph, selected, [...whole]);
  const notes = [
    ...(targets.length === 0 ? ['Nothing has changed, so there is nothing to test.'] : []),
    ...(unrunnable.length > 0
      ? [`No runner or test script was found for: ${unrunnable.join(', ')}`]
      : []),
  ];
  return {
    answer: { version: 1, targets: selections, commands: invocations.map(printed), notes },
    invocations,
    unrunnable,
  };
}

/** Type-only edges count for type tests alone. */
function reachedByTests(reach: Reach, target: Target): Reached[] {
  const typeTests = reach.from(target, 'all').filter(({ path }) => isTypeTest(path));
  return [...reach.from(target, 'runtime'), ...typeTests];
}

function nearestFirst({ paths }: Target, tests: Reached[]): string[] {
  const stems = new Set(paths.map(stemOf));
  const isNamesake = ({ path }: Reached): number => Number(stems.has(stemOf(path)));
  return tests
    .sort((a, b) => a.distance - b.distance || isNamesake(b) - isNamesake(a))
    .map(({ path }) => path);
}

function isForAgents(path: string): boolean {
  return isDocument(path) || path.endsWith('.agents.md');
}

/** Why imports cannot tell which tests a file affects; `undefined` if they can. */
function whyUnplaced(
  graph: Graph,
  reach: Reach,
  path: string,
  found: string[],
): string | undefined {
  const file = graph.files.get(path);
  const isImported = reach.stepsTo(path).length > 0;
  if (isForAgents(path) && !file?.inert) return undefined;
  if (!file) return isImported && found.length > 0 ? undefined : 'is deleted or not in the graph';
  if (file.kind === 'config') return 'is configuration';
  if (isOtherLanguage(path)) return 'is in a language that is not parsed';
  if (file.kind === 'asset' || file.kind === 'support')
    return isImported ? undefined : 'is imported by nothing, but may be read';
  return found.length === 0 && file.risk.level === 'unknown'
    ? 'may be loaded by an import that could not be followed'
    : undefined;
}

function whyNone(graph: Graph, { name, paths }: Target): string {
  const files = paths.flatMap((path) => graph.files.get(path) ?? []);
  if (paths.every((path) => isForAgents(path)))
    return `${name} is for agents to read; no test depends on it.`;
  const isTypes =
    files.length > 0 &&
    files.every(({ runnable, declarations }) => !runnable && declarations.length > 0);
  if (!isTypes) return `No test file reaches ${name}.`;
  const check = workspaceCommands(graph).find(({ label }) => label === 'Type check');
  return `${name} holds only types, which no test runs. Run the type checker${check ? `: ${check.command}` : '.'}`;
}
