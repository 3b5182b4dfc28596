/** What tests reach once the modules that they replace are taken out of the way. */

import type { File } from '@ctxgraph/model';
import { at, got, groupBy, NOTHING } from '@ctxgraph/workspace';
import { idIn } from '../compact/rows';
import { union, type ProjectSets } from './project-sets';
import { gather, type UseGraph } from './use-graph';

/** The mocks of a test and of its setup files. */
export function mocksOf(test: File, { files, ids }: UseGraph): File['mocks'] {
  return test.loads.reduce((all, path) => {
    const { mocks } = at(files, got(ids, path));
    return mocks.length === 0 ? all : all.concat(mocks);
  }, test.mocks);
}

/** @returns for a file, the projects with a test that gets to it through no module which that test replaces. */
export function reachPastMocks(
  graph: UseGraph,
  tests: File[],
  sets: ProjectSets,
): (id: number) => bigint {
  const { files, ids } = graph;
  const replacedBy = new Map(tests.map((test) => [test, replacedPaths(test, graph)]));
  const mocking = tests.filter((test) => replacedBy.get(test)?.length !== 0);
  const plain = gather(
    graph,
    (file) => (replacedBy.get(file)?.length === 0 ? sets.of(file.project) : undefined),
    union,
  );
  if (mocking.length === 0) return (id) => plain(id) ?? 0n;

  const importersOf = (path: string): number[] => graph.plain.imports.in.map(got(ids, path), idIn);
  const reached = new Array<bigint | undefined>(files.length);
  const visitedIn = new Int32Array(graph.edges.length);
  // The tests of a project often share one setup file, and then one search.
  const groups = groupBy(mocking, (test) => [test.project, replacedBy.get(test)].join('\0'));
  [...groups.values()].forEach((group, index) => {
    const replaced = new Set(replacedBy.get(at(group, 0)));
    const diverted = new Set([...replaced].filter((path) => ids.has(path)).flatMap(importersOf));
    const project = sets.of(at(group, 0).project);
    const stack = group.flatMap(({ path }) => ids.get(path) ?? []);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      const file = at(files, node % files.length);
      if (visitedIn[node] === index + 1 || replaced.has(file.path)) continue;
      visitedIn[node] = index + 1;
      reached[node % files.length] = (reached[node % files.length] ?? 0n) | project;
      (diverted.has(node) ? edgesBeside(replaced, file, graph) : at(graph.edges, node)).forEach(
        (next) => stack.push(next),
      );
    }
  });
  return (id) => (plain(id) ?? 0n) | (reached[id] ?? 0n);
}

function replacedPaths(test: File, graph: UseGraph): string[] {
  const mocks = mocksOf(test, graph);
  if (mocks.length === 0) return NOTHING;
  const kept = new Set(mocks.filter(({ keepsReal }) => keepsReal).map(({ file }) => file));
  return [...new Set(mocks.map(({ file }) => file))].filter((path) => !kept.has(path)).sort();
}

/**
 * The edges of a file that imports a replaced module. Uses lead past a barrel to the declarations,
 * so those that came through a replaced one are told by their names.
 */
function edgesBeside(replaced: Set<string>, file: File, { files, ids }: UseGraph): number[] {
  const real = file.imports.filter((edge) => !replaced.has(edge.file));
  const names = new Set(real.flatMap((edge) => edge.names));
  const direct = new Set(real.map((edge) => edge.file));
  const used = file.uses.filter(
    (use) =>
      !use.typeOnly &&
      (direct.has(use.file) || names.has(use.name) || (use.isPossible && names.has('*'))),
  );
  const isLoadReplaced = file.imports.some(
    (edge) => replaced.has(edge.file) && edge.specifiers.length > 0,
  );
  const loaded = file.loads.filter(
    (path) => direct.has(path) || !isLoadReplaced || file.suite !== undefined,
  );
  const passed = file.passages.filter((each) => !each.typeOnly && direct.has(each.file));
  return [
    ...[...used.map((use) => use.file), ...loaded].flatMap((path) => ids.get(path) ?? []),
    ...passed.flatMap((each) => ids.get(each.file) ?? []).map((id) => id + files.length),
  ];
}
