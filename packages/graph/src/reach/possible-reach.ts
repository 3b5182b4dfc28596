/** What tests may reach beyond their imports. Only what none may is called untested. */

import type { Project, Suite } from '@ctxgraph/model';
import { at, folderOf, groupBy, isInside, memo } from '@ctxgraph/workspace';
import { isUnreadScript } from '../suites/test-scripts';
import { componentsOf, propagate, type Components } from './components';
import type { Doubts } from './doubts';
import { placesIn, union } from './project-sets';
import type { UseGraph } from './use-graph';

export interface PossibleReach {
  /** The suites that may start code which leads to the file. */
  suitesOf: (id: number) => number[];
  mayBeTested: (id: number) => boolean;
}

export function possibleReach(
  runtime: UseGraph,
  suites: Suite[],
  projects: Project[],
  doubts: Doubts,
): PossibleReach {
  const { files, ids } = runtime;
  // The lowest bit stands for any test, and the others each for a suite that drives code.
  const seeds = new Array<bigint | undefined>(files.length).fill(undefined);
  const seed = (id: number | undefined, bit: bigint): void => {
    if (id !== undefined) seeds[id] = (seeds[id] ?? 0n) | bit;
  };

  const helpers = groupBy(
    files.filter(({ kind }) => kind === 'support'),
    ({ path }) => folderOf(path),
  );
  suites.forEach(({ drives }, suite) => {
    if (!drives) return;
    // The scripts that such a test runs stand beside it, and nothing imports them.
    const beside = [...new Set(drives.tests.map(folderOf))].flatMap(
      (folder) => helpers.get(folder) ?? [],
    );
    const bit = 2n << BigInt(suite);
    for (const { starts } of drives.runs)
      starts.forEach((path) => {
        seed(ids.get(path), bit);
      });
    for (const { path } of beside) seed(ids.get(path), bit);
  });

  const hidingSetup = new Set(
    suites.filter(({ unread }) => unread?.hidesSetup).map(({ project }) => project),
  );
  // A script that we cannot read may run all in its folder, and start what its project only declares.
  const unread = suites.filter(isUnreadScript);
  const folders = [...new Set(unread.map(({ folder }) => folder))];
  const declared = new Set<string | null>(
    projects
      .filter(({ root }) => folders.includes(root))
      .flatMap(({ dependencies }) => dependencies.filter(({ kind }) => kind === 'declared'))
      .map(({ project }) => project),
  );
  files.forEach((file, id) => {
    const mayRun =
      file.suite !== undefined ||
      hidingSetup.has(file.project) ||
      declared.has(file.project) ||
      folders.some((folder) => isInside(folder, file.path));
    if (mayRun) seed(id, 1n);
  });

  const valueAt = propagate(withDoubts(runtime, doubts), (node) => seeds[node], union);
  const setOf = (id: number): bigint => {
    const set = (valueAt(id) ?? 0n) | (valueAt(id + files.length) ?? 0n);
    return files[id]?.kind === 'test' ? set & 1n : set;
  };
  const decoded = new Map<bigint, number[]>();
  return {
    suitesOf(id) {
      const set = setOf(id) >> 1n;
      return memo(decoded, set, () => placesIn(set));
    },
    mayBeTested: (id) => setOf(id) !== 0n,
  };
}

/** Adds the imports that could not be followed. Many importers share one list of candidates, which gets a node. */
function withDoubts(runtime: UseGraph, doubts: Doubts): Components {
  const edges = runtime.edges.slice();
  const nodes = new Map<string[], number>();
  const nodeOf = (list: string[]): number =>
    memo(nodes, list, () => edges.push(list.flatMap((path) => runtime.ids.get(path) ?? [])) - 1);
  runtime.files.forEach((file, id) => {
    const lists = doubts.from(file);
    if (lists.length > 0) edges[id] = at(edges, id).concat(lists.map(nodeOf));
  });
  return nodes.size === 0 ? runtime : componentsOf(edges);
}
