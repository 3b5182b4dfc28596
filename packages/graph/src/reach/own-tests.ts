/**
 * The tests of a file itself: its namesake, those that use its exports, and those that call its
 * route. A test that only gets there through other code is none, nor is one that mocks it away.
 */

import { isTypeTest, type File, type Module, type Suite } from '@ctxgraph/model';
import { append, at, compareText, memo, NOTHING, once } from '@ctxgraph/workspace';
import { routeFinder } from '../suites/route-finder';
import { mocksOf } from './mocks';
import { namesakeFinder } from './namesakes';
import type { PossibleReach } from './possible-reach';
import { testFit } from './test-fit';
import {
  importedOnlyByTests,
  isMeant,
  isOfFolder,
  isProp,
  isTitled,
  testAt,
  testsAlongside,
  usedBy,
  type Test,
} from './test-subjects';
import type { UseGraph } from './use-graph';

/** Beyond these, a file is a tool of its tests more than their subject. */
const MOST = 10;

export interface OwnTests {
  /** Best first. */
  of: (id: number) => string[];
  mocks: (test: File, path: string) => boolean;
}

interface Candidate {
  test: Test;
  isNamesake: boolean;
  /** Whether it is named after another file, and so may use this one only to set the scene. */
  isTaken: boolean;
}

/** @param offered the files that packages export. */
export function ownTests(
  graph: UseGraph,
  modules: Map<string, Module>,
  suites: Suite[],
  { suitesOf }: PossibleReach,
  offered: Set<string>,
): OwnTests {
  const { files, ids } = graph;
  const [namesakesOf, routesOf] = [
    once(() => namesakeFinder(files)),
    once(() => routeFinder(files)),
  ];
  const forTestsOnly = once(() => importedOnlyByTests(graph, offered));
  const drivers = new Set(suites.flatMap(({ drives }) => drives?.tests ?? []));
  const candidates = new Map<number, Candidate[]>();

  files.forEach((test, testId) => {
    if (test.kind !== 'test' || test.suite === undefined || test.inert) return;
    const { suite } = test;
    const module = modules.get(test.path);
    const own = testAt(testId, graph, module);
    const used = new Set(usedBy(own, mocksOf(test, graph)).flatMap((path) => ids.get(path) ?? []));
    const taken = [...used].map((id) => at(files, id));
    const distances = once(() => stepsFrom(graph, testId));
    const stepsTo = (id: number): number | undefined => (used.has(id) ? 1 : distances().get(id));
    const canRun = (id: number): boolean =>
      drivers.has(test.path) && (suitesOf(id).includes(suite) || stepsTo(id) !== undefined);

    // A helper that starts the server in the test's process may stand among the source.
    const isServedHere = (id: number): boolean =>
      at(files, id).entry?.routes !== undefined &&
      at(files, id).project === test.project &&
      stepsTo(id) !== undefined;
    const called = (module?.requests ?? NOTHING).flatMap((request) => {
      const routes = routesOf()(request).filter(({ id }) => canRun(id) || isServedHere(id));
      return routes.filter(({ fixed }) => fixed === routes[0]?.fixed).map(({ id }) => id);
    });
    const callsServer =
      module?.requests !== undefined &&
      (drivers.has(test.path) || taken.some(({ kind }) => kind === 'support'));
    // A test of a server imports from other projects only to build its requests.
    const isSubject = (file: File): boolean =>
      !(callsServer && file.project !== test.project && taken.includes(file)) &&
      !test.mocks.some((mock) => mock.file === file.path && !mock.keepsReal);
    const namesakes = namesakesOf()(test, stepsTo, canRun).filter((id) => isSubject(at(files, id)));
    const subjects = [...used].filter((id) => {
      const file = at(files, id);
      if (callsServer) return isTitled(own, file) || (isSubject(file) && isMeant(own, file));
      return forTestsOnly().has(id) ? isMeant(own, file) : !isProp(own, file, taken);
    });
    for (const id of new Set([...namesakes, ...subjects, ...called]))
      append(candidates, id, {
        test: own,
        isNamesake: namesakes.includes(id),
        isTaken:
          namesakes.length > 0 &&
          !namesakes.includes(id) &&
          !called.includes(id) &&
          !isOfFolder(own, at(files, id)),
      });
  });

  const mocks = new Map<File, File['mocks']>();
  const fit = testFit();
  const rankOf = ({ test }: Candidate): number =>
    2 * Number(isTypeTest(test.path)) + Number(modules.get(test.path)?.skipsItself === true);
  return {
    of(id) {
      const file = at(files, id);
      const found = candidates.get(id) ?? NOTHING;
      const dedicated = found.filter(({ isTaken }) => !isTaken);
      const all =
        dedicated.length > 0 ? dedicated : found.filter(({ test }) => testsAlongside(test, file));
      if (all.length < 2) return all.length === 0 ? NOTHING : [at(all, 0).test.path];
      const { path } = file;
      return all
        .map((each) => ({
          path: each.test.path,
          rank: rankOf(each),
          score: fit(path, each.test.path, 1) + Number(each.isNamesake),
        }))
        .sort((a, b) => a.rank - b.rank || b.score - a.score || compareText(a.path, b.path))
        .slice(0, MOST)
        .map((each) => each.path);
    },
    mocks: (test, path) =>
      memo(mocks, test, () => mocksOf(test, graph)).some(({ file }) => file === path),
  };
}

/** How many uses lie between a file and each that it runs. */
function stepsFrom({ edges }: UseGraph, start: number): Map<number, number> {
  const steps = new Map([[start, 0]]);
  steps.forEach((distance, node) => {
    edges[node]?.forEach((next) => {
      if (!steps.has(next)) steps.set(next, distance + 1);
    });
  });
  return steps;
}
