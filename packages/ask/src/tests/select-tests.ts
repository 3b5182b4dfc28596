/** The tests that a change calls for. */

import {
  capped,
  partTests,
  printed,
  roleInvocation,
  suiteInvocation,
  testRuns,
  unreadScriptsOver,
  workspaceCommands,
} from '@ctxgraph/documents';
import { isOtherLanguage, type AssessedProject, type Graph } from '@ctxgraph/graph';
import { Reach } from '../targets/reach';
import type { Target } from '../targets/targets';
import type { ByRecord } from './by-record';
import { suiteOfferer, type SuiteOffer } from './offer-suites';
import { inTurn } from './order-tests';
import { withPartRuns, type Run } from './part-runs';
import { staleBuilds } from './stale-builds';
import { isForAgents, testsFor } from './tests-for';

export interface TargetTests {
  target: string;
  /** Likeliest first. */
  tests: string[];
  /** The first of those: the tests of the target itself. */
  own: string[];
  /** Those that may cover it without importing it. */
  suites: SuiteOffer[];
  /** Why the list is empty, or longer than imports explain. */
  notes: string[];
}

export interface Tests {
  version: 1;
  targets: TargetTests[];
  /** For a POSIX shell, from the workspace root. */
  commands: string[];
  /** Those that run the targets' own tests alone. */
  ownCommands: string[];
  notes: string[];
}

export interface Selection {
  answer: Tests;
  runs: Run[];
  /** Tests for which no command is known. */
  unrunnable: string[];
  /** The files that were named or changed. Those with tests of another language must run. */
  changed: string[];
}

export interface SelectOptions {
  /** Follow every import, file by file. */
  wide?: boolean | undefined;
  /** Have the commands also run the suites that may cover the change. */
  suites?: boolean | undefined;
  record?: ByRecord | undefined;
}

export function selectTests(
  graph: Graph,
  targets: Target[],
  options: SelectOptions = {},
): Selection {
  const reach = new Reach(graph);
  const offer = suiteOfferer(graph, reach);
  const { record } = options;
  const found = targets.map((target) => {
    const byGraph = testsFor(graph, reach, target, { isWide: options.wide });
    return { target, ...(record?.revise(target, byGraph) ?? byGraph) };
  });
  const selections = found.map(
    ({ target, tests, own, spared, notes, sources, parts }): TargetTests => {
      const suites = offer(sources, new Set([...tests, ...spared]));
      const recorded =
        record?.notesOn(
          target,
          tests,
          suites.flatMap((suite) => suite.tests),
        ) ?? [];
      const whyEmpty = (): string[] =>
        parts.some((project) => project.parts.length > 0) || target.paths.some(isOtherLanguage)
          ? whyNoCommand(graph, parts)
          : [whyNone(graph, target, suites)];
      const isUnreached = tests.length + spared.length === 0;
      return {
        target: target.name,
        tests,
        own,
        suites,
        notes: [...recorded, ...notes, ...(isUnreached ? whyEmpty() : [])],
      };
    },
  );
  const selected = inTurn(
    selections.map(({ tests, suites }) =>
      options.suites ? tests.concat(suites.flatMap((suite) => suite.tests)) : tests,
    ),
  );
  const { runs: ofSuites, unrunnable } = testRuns(
    graph,
    selected,
    [...new Set(found.flatMap(({ whole }) => whole))],
    found.flatMap(({ changed }) => changed),
  );
  const ofParts = [...new Set(found.flatMap(({ parts }) => parts))];
  const runs = withPartRuns(
    graph,
    ofSuites,
    ofParts,
    found.flatMap(({ whole }) => whole),
    targets.flatMap(({ paths }) => paths),
  );
  const blind = runs.filter(({ report, tests }) => !report && tests.length > 0);
  const doubted = new Set(
    selected
      .flatMap((path) => graph.suites[graph.files.get(path)?.suite ?? -1] ?? [])
      .filter(({ unread }) => unread),
  );
  const changed = targets.flatMap(({ project, paths }) => (project ? [] : paths));
  const notes = [
    ...(record?.summary(selections.flatMap(({ tests }) => tests)) ?? []),
    ...staleBuilds(graph, changed, selected),
    ...(targets.length === 0 ? ['Nothing has changed, so there is nothing to test.'] : []),
    ...[...doubted].map(
      ({ configs, unread }) =>
        `${configs.join(', ')} cannot be read in full without running it (${capped(unread?.keys ?? [], 3)}), so its tests are selected widely.`,
    ),
    ...ofParts.flatMap(({ name, parts }) =>
      parts
        .flatMap(({ builders }) => builders)
        .map(
          (builder) =>
            `The scripts of ${builder} may build ${name}. No manifest says so, and its tests are not selected for that.`,
        ),
    ),
    ...blind.map(
      ({ start, tests }) =>
        `"${printed(start())}" cannot tell whether it runs ${capped(tests, 3)}.`,
    ),
    ...(unrunnable.length > 0
      ? [`No runner or test script was found for: ${unrunnable.join(', ')}`]
      : []),
  ];
  const commands = runs.map(({ start }) => printed(start()));
  const ownRuns = testRuns(graph, inTurn(selections.map(({ own }) => own))).runs;
  const ownCommands = ownRuns.map(({ start }) => printed(start()));
  return {
    answer: { version: 1, targets: selections, commands, ownCommands, notes },
    runs,
    unrunnable,
    changed,
  };
}

function whyNoCommand({ workspace }: Graph, projects: AssessedProject[]): string[] {
  const hasCommand = (project: AssessedProject): boolean =>
    partTests(workspace, project).length > 0 ||
    roleInvocation(workspace, project, 'Test') !== undefined;
  return projects.length === 0 || projects.some(hasCommand)
    ? []
    : [
        `No test command is known for ${capped(
          projects.map(({ name }) => name),
          3,
        )}.`,
      ];
}

function whyNone(graph: Graph, { name, paths }: Target, suites: SuiteOffer[]): string {
  const files = paths.flatMap((path) => graph.files.get(path) ?? []);
  if (paths.every((path) => isForAgents(path)))
    return `${name} is for agents to read; no test depends on it.`;
  const isTypes =
    files.length > 0 &&
    files.every(({ runnable, declarations }) => !runnable && declarations.length > 0);
  if (isTypes) {
    const check = workspaceCommands(graph).find(({ label }) => label === 'Type check');
    return `${name} holds only types, which no test runs. Run the type checker${check ? `: ${check.command}` : '.'}`;
  }
  if (suites.length > 0) return `No test imports ${name}, but a suite may cover it.`;
  const [unread] = paths.flatMap((path) => unreadScriptsOver(graph, path));
  if (unread) {
    const invocation = suiteInvocation(graph, unread);
    return `No test is known for ${name}, but ctx cannot read what the script "${String(unread.start.target)}" runs.${invocation ? ` Run it: ${printed(invocation)}` : ''}`;
  }
  if (files.some(({ kind, risk }) => kind === 'source' && risk.level === 'unknown'))
    return `No test file reaches ${name} by an import, but it may be loaded in another way.`;
  if (files.some(({ tests }) => tests.isPossible && !tests.reached))
    return `No test is known for ${name}, but one may reach it in a way that ctx cannot follow.`;
  return files.length > 0 && files.every(({ kind }) => kind === 'asset')
    ? `No code that a test reaches names ${name}.`
    : `No test file reaches ${name}.`;
}
