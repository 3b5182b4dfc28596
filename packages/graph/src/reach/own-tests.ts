/**
 * The tests of a file itself: its namesake, those that use its exports, and those that call its
 * route. A test that only gets there through other code is none, nor is one that mocks it away.
 */

import { append, at, compareText, NOTHING, once } from '@ctxgraph/workspace';
import { isTypeTest } from '../file-kind';
import type { File, Suite } from '../model';
import type { Declaration, Module } from '../parse/module';
import { isTestProject } from '../suites/drivers';
import { bareName, nearness, topicFolders, wordsIn } from './likeness';
import { namesakeFinder } from './namesakes';
import type { PossibleReach } from './possible-reach';
import { routeFinder } from './route-calls';
import { testFit } from './test-fit';
import type { UseGraph } from './use-graph';

/** Beyond these, a file is a tool of its tests more than their subject. */
const MOST = 10;

export interface OwnTests {
  /** Best first. */
  of: (id: number) => string[];
  mocks: (test: File, path: string) => boolean;
}

interface Candidate {
  test: File;
  isNamesake: boolean;
  /** Whether it is named after another file, and so may use this one only to set the scene. */
  isTaken: boolean;
}

export function ownTests(
  graph: UseGraph,
  modules: Map<string, Module>,
  suites: Suite[],
  { suitesOf }: PossibleReach,
): OwnTests {
  const { files } = graph;
  const ids = new Map(files.map(({ path }, id) => [path, id]));
  const [namesakesOf, routesOf] = [
    once(() => namesakeFinder(files)),
    once(() => routeFinder(files)),
  ];
  const drivers = new Set(suites.flatMap(({ drives }) => drives?.tests ?? []));
  const mocksOf = (test: File): File['mocks'] =>
    test.loads.reduce(
      (all, path) => all.concat(files[ids.get(path) ?? -1]?.mocks ?? []),
      test.mocks,
    );
  const candidates = new Map<number, Candidate[]>();

  files.forEach((test, testId) => {
    if (test.kind !== 'test' || test.suite === undefined || test.inert) return;
    const { suite } = test;
    const used = new Set(usedBy(test, mocksOf(test)).flatMap((path) => ids.get(path) ?? []));
    const distances = once(() => stepsFrom(graph, testId));
    const stepsTo = (id: number): number | undefined => (used.has(id) ? 1 : distances().get(id));
    const isReplaced = (id: number): boolean =>
      test.mocks.some(({ file, keepsReal }) => file === at(files, id).path && !keepsReal);
    const namesakes = namesakesOf()(test, stepsTo).filter((id) => !isReplaced(id));

    const canRun = (id: number): boolean =>
      drivers.has(test.path) && (suitesOf(id).includes(suite) || stepsTo(id) !== undefined);
    const called = (modules.get(test.path)?.requests ?? NOTHING).flatMap((request) => {
      const routes = routesOf()(request).filter(({ id }) => canRun(id));
      return routes.filter(({ fixed }) => fixed === routes[0]?.fixed).map(({ id }) => id);
    });
    const taken = [...used].map((id) => at(files, id));
    const subjects = [...used].filter(
      (id) => !isProp(test, at(files, id), taken, modules.get(test.path)),
    );
    for (const id of new Set([...namesakes, ...subjects, ...called]))
      append(candidates, id, {
        test,
        isNamesake: namesakes.includes(id),
        isTaken:
          namesakes.length > 0 &&
          !namesakes.includes(id) &&
          !called.includes(id) &&
          !isOfFolder(test, at(files, id)),
      });
  });

  const fit = testFit();
  const rankOf = ({ test }: Candidate): number =>
    2 * Number(isTypeTest(test.path)) + Number(modules.get(test.path)?.skipsItself === true);
  return {
    of(id) {
      const file = at(files, id);
      const found = candidates.get(id) ?? NOTHING;
      const dedicated = found.filter(({ isTaken }) => !isTaken);
      const all =
        dedicated.length > 0
          ? dedicated
          : found.filter(({ test }) => testsAlongside(test, file, modules.get(test.path)));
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
    mocks: (test, path) => mocksOf(test).some(({ file }) => file === path),
  };
}

/**
 * Another file's test often uses this one only to set up or to clean up. It tests it too if a title
 * names an export, or if it stands close by and calls one.
 */
function testsAlongside(
  test: File,
  { path, declarations }: File,
  { titled = [] }: Partial<Module> = {},
): boolean {
  const isClose = nearness(topicFolders(path), topicFolders(test.path)) >= 0.5;
  const isCalled = (symbol: string): boolean =>
    declarations.some(
      ({ name, kind }) =>
        name === symbol && (kind === 'function' || kind === 'class' || kind === 'component'),
    );
  return test.uses.some(
    ({ file, name, symbol }) =>
      file === path && (titled.includes(name) || (isClose && isCalled(symbol))),
  );
}

/**
 * Whether a test only sets its scene with a file: with a helper in a project of tests, with an enum,
 * or with constants of which neither its name nor a title speaks while it calls other code.
 */
function isProp(
  test: File,
  file: File,
  used: File[],
  { titled = [] }: Partial<Module> = {},
): boolean {
  const takenFrom = ({ path, declarations }: File): (Declaration['kind'] | undefined)[] =>
    test.uses
      .filter((use) => use.file === path && !use.typeOnly)
      .map(({ symbol }) => declarations.find(({ name }) => name === symbol)?.kind);
  if (isTestProject(file.project)) return true;
  const kinds = takenFrom(file);
  if (kinds.length === 0 || kinds.some((kind) => kind !== 'enum' && kind !== 'value')) return false;
  const isMeant =
    test.uses.some((use) => use.file === file.path && titled.includes(use.name)) ||
    wordsIn(bareName(file.path)).some((word) => wordsIn(bareName(test.path)).includes(word));
  const callsOthers = used.some(
    (other) =>
      other.kind === 'source' &&
      takenFrom(other).some((kind) => kind === 'function' || kind === 'class'),
  );
  return kinds.every((kind) => kind === 'enum') || (!isMeant && callsOthers);
}

/** `table.test.ts` is about each file in `table/` that it uses. */
function isOfFolder(test: File, { path }: File): boolean {
  return wordsIn(bareName(test.path)).join() === wordsIn(topicFolders(path).at(-1) ?? '').join();
}

/** The files whose real exports a test takes by name, or which it loads itself. */
function usedBy({ path, uses, imports, loads }: File, mocks: File['mocks']): string[] {
  const mocked = new Set(mocks.map(({ file }) => file));
  // A mocked barrel replaces the names that are asked of it.
  const replaced = new Set(imports.flatMap(({ file, names }) => (mocked.has(file) ? names : [])));
  const real = imports.filter(({ specifiers }) => specifiers.length > 0).map(({ file }) => file);
  const forTypes = isTypeTest(path);
  return [
    ...uses
      .filter(
        ({ file, name, typeOnly, isPossible }) =>
          (forTypes || !typeOnly) && !replaced.has(name) && (!isPossible || real.includes(file)),
      )
      .map(({ file }) => file),
    ...loads.filter((file) => real.includes(file)),
  ].filter((file) => !mocked.has(file));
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
