/**
 * The tests of a file itself: its namesake, those that use its exports, and those that call its
 * route. A test that only gets there through other code is none, nor is one that mocks it away.
 */

import { isTypeTest, type File, type Module, type Suite } from '@ctxgraph/model';
import { append, at, compareText, got, memo, NOTHING, once } from '@ctxgraph/workspace';
import { routeFinder } from '../suites/route-finder';
import { mocksOf } from './mocks';
import { namesakeFinder, type Namesakes } from './namesakes';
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

/**
 * A test is looked into only once a file is asked about that it may concern.
 * @param users by place, the files that use each.
 * @param offered the files that packages export.
 */
export function ownTests(
  graph: UseGraph,
  modules: Map<string, Module>,
  suites: Suite[],
  { suitesOf }: PossibleReach,
  users: (File[] | undefined)[],
  offered: Set<string>,
): OwnTests {
  const { files, ids } = graph;
  const namesakesOf = namesakeFinder(files);
  const routesOf = once(() => routeFinder(files));
  const forTestsOnly = once(() => importedOnlyByTests(graph, offered));
  const drivers = new Set(suites.flatMap(({ drives }) => drives?.tests ?? []));

  const tests = new Map<File, Namesakes>();
  const namedAlike = new Map<number, File[]>();
  files.forEach((test) => {
    if (test.kind !== 'test' || test.suite === undefined || test.inert) return;
    const namesakes = namesakesOf(test);
    tests.set(test, namesakes);
    for (const id of namesakes.alike) append(namedAlike, id, test);
  });
  const callers = once(() => {
    const byRoute = new Map<number, File[]>();
    for (const test of tests.keys())
      for (const request of modules.get(test.path)?.requests ?? NOTHING)
        for (const { id } of routesOf()(request)) append(byRoute, id, test);
    return byRoute;
  });

  /** What the test is to each file that it may be about. */
  const subjectsOf = (test: File): Map<number, Candidate> => {
    const [testId, suite] = [got(ids, test.path), Number(test.suite)];
    const module = modules.get(test.path);
    const own = testAt(testId, graph, module);
    const used = new Set(usedBy(own, mocksOf(test, graph)).flatMap((path) => ids.get(path) ?? []));
    const taken = [...used].map((id) => at(files, id));
    const distances = stepsFrom(graph, testId);
    const stepsTo = (id: number): number | undefined => (used.has(id) ? 1 : distances(id));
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
    const namesakes = got(tests, test)
      .choose(stepsTo, canRun)
      .filter((id) => isSubject(at(files, id)));
    const subjects = [...used].filter((id) => {
      const file = at(files, id);
      if (callsServer) return isTitled(own, file) || (isSubject(file) && isMeant(own, file));
      return forTestsOnly().has(id) ? isMeant(own, file) : !isProp(own, file, taken);
    });
    const candidates = new Map<number, Candidate>();
    for (const id of [...namesakes, ...subjects, ...called])
      candidates.set(id, {
        test: own,
        isNamesake: namesakes.includes(id),
        isTaken:
          namesakes.length > 0 &&
          !namesakes.includes(id) &&
          !called.includes(id) &&
          !isOfFolder(own, at(files, id)),
      });
    return candidates;
  };
  const known = new Map<File, Map<number, Candidate>>();
  const candidatesFor = (id: number): Candidate[] => {
    const concerned = (users[id] ?? NOTHING)
      .filter((user) => user.kind === 'test' && tests.has(user))
      .concat(namedAlike.get(id) ?? NOTHING, (at(files, id).entry && callers().get(id)) ?? NOTHING);
    if (concerned.length === 0) return NOTHING;
    return [...new Set(concerned)]
      .map((test) => memo(known, test, () => subjectsOf(test)).get(id))
      .filter((candidate) => candidate !== undefined);
  };

  const mocks = new Map<File, File['mocks']>();
  const fit = testFit();
  const rankOf = ({ test }: Candidate): number =>
    2 * Number(isTypeTest(test.path)) + Number(modules.get(test.path)?.skipsItself === true);
  return {
    of(id) {
      const file = at(files, id);
      const found = candidatesFor(id);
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

/** How many uses lie between a file and another that it runs. The search goes only as far as it is asked. */
function stepsFrom({ edges }: UseGraph, start: number): (id: number) => number | undefined {
  const steps = new Map([[start, 0]]);
  const waiting = steps.entries();
  return (id) => {
    while (!steps.has(id)) {
      const { value } = waiting.next();
      if (!value) return undefined;
      const [node, distance] = value;
      edges[node]?.forEach((next) => {
        if (!steps.has(next)) steps.set(next, distance + 1);
      });
    }
    return steps.get(id);
  };
}
