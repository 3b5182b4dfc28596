/** The suites that may cover a change without importing it. */

import { printed, suiteInvocation, testRuns } from '@ctxgraph/documents';
import type { AssessedFile, Graph, Suite } from '@ctxgraph/graph';
import { at, got, groupBy, isInside, memo, once } from '@ctxgraph/workspace';
import type { Reach } from '../targets/reach';
import { likenessRanker } from './likeness';
import { isForAgents } from './tests-for';

export interface SuiteOffer {
  project: string | null;
  reason: string;
  /** `null` if none is known. */
  command: string | null;
  /** Likeliest first. */
  tests: string[];
}

interface Candidate {
  suite: Suite;
  tests: string[];
  reason?: string;
}

/** @returns for some changed files, the suites with their tests, less those that are selected already. */
export function suiteOfferer(
  graph: Graph,
  reach: Reach,
): (paths: string[], selected: Set<string>) => SuiteOffer[] {
  const rank = likenessRanker(graph, reach);
  const commands = new Map<Suite, string | null>();
  return (paths, selected) => {
    const files = paths
      .flatMap((path) => graph.files.get(path) ?? [])
      .filter((file) => file.kind !== 'test' && !isForAgents(file.path));
    const above = once(() => {
      const changed = files.map(({ path }) => path);
      const users = reach.from({ paths: changed }, 'runtime').map(({ path }) => path);
      return new Set([...changed, ...users]);
    });
    const offered = [...new Set(files.flatMap((file) => suitesFor(graph, file)))].flatMap(
      (suite): Candidate[] => {
        const tests = driversOf(suite, files, above).filter((test) => !selected.has(test));
        return tests.length > 0 ? [{ suite, tests }] : [];
      },
    );
    if (selected.size === 0)
      offered.push(
        ...typeUsers(graph, reach, files).filter(
          ({ suite }) => !offered.some((other) => other.suite === suite),
        ),
      );
    const scores = rank(
      files,
      offered.flatMap(({ tests }) => tests),
    );
    const byScore = (a: string, b: string): number => got(scores, b) - got(scores, a);
    return offered
      .map(({ suite, tests, reason }): SuiteOffer => ({
        project: suite.project,
        reason: reason ?? reasonOf(suite, files),
        command: memo(commands, suite, () => commandOf(graph, suite)),
        tests: tests.sort(byScore),
      }))
      .sort((a, b) => byScore(at(a.tests, 0), at(b.tests, 0)));
  };
}

/**
 * The tests of a suite that start code which leads to the change. All of them, where no import shows the way.
 * @param above the changed files, and all that lead to them.
 */
function driversOf({ drives }: Suite, files: AssessedFile[], above: () => Set<string>): string[] {
  if (!drives) return [];
  const { tests, runs } = drives;
  if (runs.length === 1 || files.some(({ kind }) => kind !== 'source')) return [...tests];
  const leading = runs.filter(({ starts }) => starts.some((path) => above().has(path)));
  return leading.length > 0 ? leading.flatMap((run) => run.tests) : [...tests];
}

/** No test runs a type, but ts-jest and ts-node fail on one that is wrong, and its users' tests show what it means. */
function typeUsers(graph: Graph, reach: Reach, files: AssessedFile[]): Candidate[] {
  const paths = files
    .filter(({ kind, runnable }) => kind === 'source' && !runnable)
    .map(({ path }) => path);
  const users =
    paths.length === 0
      ? []
      : reach
          .from({ paths }, 'all')
          .filter(({ distance }) => distance === 1)
          .map(({ path }) => path);
  const near = [
    ...users,
    ...reach
      .from({ paths: users }, 'runtime')
      .filter(({ distance }) => distance <= 2)
      .map(({ path }) => path),
  ];
  return [...groupBy(near, (path) => graph.files.get(path)?.suite)].flatMap(([id, tests]) =>
    id === undefined
      ? []
      : {
          suite: at(graph.suites, id),
          tests,
          reason: 'its tests run code that is typed with the change',
        },
  );
}

/** An application serves its assets, follows its config and is built with its types, though it runs none of them. */
function suitesFor({ suites }: Graph, file: AssessedFile): Suite[] {
  const { tests, kind, project, path, runnable } = file;
  const isServed =
    kind === 'config' ||
    (kind === 'source' && !runnable) ||
    (kind === 'asset' && !/\.md$|(^|\/)docs?\//.test(path));
  return suites.filter(
    ({ drives }, id) =>
      tests.suites.includes(id) ||
      (isServed &&
        drives?.projects.some(
          (driven) => driven.project === project && isInside(driven.folder ?? '.', path),
        )),
  );
}

function reasonOf({ drives }: Suite, files: AssessedFile[]): string {
  const projects = drives?.projects ?? [];
  const own = projects.find(({ project }) => files.some((file) => file.project === project));
  const driven =
    own ??
    projects.find(({ project }) => files.some(({ usedBy }) => usedBy.includes(String(project)))) ??
    (projects.length === 1 ? projects[0] : undefined);
  if (!driven) return 'what it starts leads to the change';
  return `${driven.reason} ${driven.folder ?? driven.project}${own ? '' : ', which uses the changed code'}`;
}

function commandOf(graph: Graph, suite: Suite): string | null {
  const drivers = suite.drives?.tests ?? [];
  // Most of such a suite are unit tests, which need not run again.
  const [run, second] =
    drivers.length * 2 < suite.tests.length && drivers.length < 20
      ? testRuns(graph, drivers).runs
      : [];
  const invocation = run && !second ? run.start() : suiteInvocation(graph, suite);
  return invocation ? printed(invocation) : null;
}
