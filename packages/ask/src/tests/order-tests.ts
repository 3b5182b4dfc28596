/** Puts the tests of a change in order, likeliest to matter first. */

import { testFit, type Graph } from '@ctxgraph/graph';
import { historyOf } from '../history/co-changes';
import type { Reached } from '../targets/reach';

/** Added to how well a test fits by its path. */
const WEIGHTS = { first: 1, history: 2, activity: 0.5 };
/** A folder as a target is compared by so many of its files. */
const MOST_FILES = 20;

export interface Ordered {
  /** The tests of the files themselves. */
  own: string[];
  /** Those, and then the rest. */
  tests: string[];
}

/** @param reached the tests that imports lead to. */
export function orderTests(graph: Graph, paths: string[], reached: Reached[]): Ordered {
  const files = paths.flatMap((path) => graph.files.get(path) ?? []);
  const own = new Set(files.flatMap(({ tests }) => tests.own));
  const steps = new Map([...own].map((test) => [test, 1]));
  for (const { path, distance, step } of reached) {
    // Where a setup file starts the whole application, all tests are equally near, and names decide.
    const isBySetup = step.kind === 'load' && graph.files.get(step.used)?.kind === 'support';
    steps.set(path, Math.min(steps.get(path) ?? Infinity, isBySetup ? Infinity : distance));
  }
  if (steps.size < 2) return { own: [...own], tests: [...steps.keys()] };

  const [fit, history] = [testFit(), historyOf(graph)];
  const compared = paths.slice(0, MOST_FILES);
  const scoreOf = (test: string, distance: number): number =>
    WEIGHTS.activity * history.activity(test) +
    Math.max(
      ...compared.map(
        (path) =>
          fit(path, test, distance) +
          WEIGHTS.first * Number(graph.files.get(path)?.tests.own[0] === test) +
          WEIGHTS.history * (history.coChanges(path).get(test)?.strength ?? 0),
      ),
    );
  const tests = [...steps]
    .map(([test, distance]) => ({
      test,
      isOwn: Number(own.has(test)),
      score: scoreOf(test, distance),
    }))
    .sort((a, b) => b.isOwn - a.isOwn || b.score - a.score)
    .map(({ test }) => test);
  return { own: tests.slice(0, own.size), tests };
}

/** The first of each list, then the second of each, and so on, without repeats. */
export function inTurn(lists: string[][]): string[] {
  const placed = lists.flatMap((list) => list.map((item, place) => ({ item, place })));
  return [...new Set(placed.sort((a, b) => a.place - b.place).map(({ item }) => item))];
}
