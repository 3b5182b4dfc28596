/** The tests that reach each file. */

import { compareText } from '../collections';
import type { File, TestReach } from '../model';
import { nameOf } from '../paths';
import { isTypeTest } from '../workspace/file-kind';
import { propagate, type Adjacency } from './components';
import { union, type ProjectSets } from './project-sets';
import { perFile, seedsOf } from './use-graph';

/** One more than a document shows, so that it can tell when there are more. */
const NEAREST = 4;

interface Visit {
  test: File;
  distance: number;
}

export function testReach(
  files: File[],
  graphs: { runtime: Adjacency; withTypes: Adjacency },
  sets: ProjectSets,
): TestReach[] {
  const [runtime = [], types = []] = [false, true].map((forTypes) => {
    const edges = forTypes ? graphs.withTypes : graphs.runtime;
    const isSeed = ({ kind, path }: File): boolean =>
      kind === 'test' && isTypeTest(path) === forTypes;
    const seeds = seedsOf(files, 0n, (file) => (isSeed(file) ? sets.of(file.project) : 0n));
    const projects = perFile(propagate(edges, seeds, union), union);
    const visits = perFile(nearestTests(files, edges, isSeed), (a, b) => [...a, ...b]);
    return projects.map((set, id) => ({ set, visits: visits[id] ?? [] }));
  });

  return files.map((file, id) => {
    const set = (runtime[id]?.set ?? 0n) | (types[id]?.set ?? 0n);
    const visits = [...(runtime[id]?.visits ?? []), ...(types[id]?.visits ?? [])]
      .filter(({ test }) => test !== file)
      .sort((a, b) => compareVisits(file, a, b));
    const nearest = [...new Set(visits.map(({ test }) => test.path))].slice(0, NEAREST);
    return { nearest, projects: sets.names(set), reached: set !== 0n };
  });
}

/**
 * One breadth-first search from all tests at once, in which a file keeps only its first few
 * visitors, and a test that is named after it. A test stays inside its own project.
 */
function nearestTests(files: File[], edges: Adjacency, isSeed: (file: File) => boolean): Visit[][] {
  const visits: Visit[][] = edges.map(() => []);
  const stems = files.map(({ path }) => stemOf(path));
  const queue = files.flatMap((test, id) =>
    isSeed(test) ? [{ node: id, id, test, distance: 0 }] : [],
  );
  for (const { node, id, test, distance } of queue) {
    for (const target of edges[node] ?? []) {
      const [file, known = []] = [target % files.length, visits[target]];
      const hasRoom = known.length < NEAREST || stems[file] === stems[id];
      if (!hasRoom || files[file]?.project !== test.project) continue;
      if (known.some((visit) => visit.test === test)) continue;
      known.push({ test, distance: distance + 1 });
      queue.push({ node: target, id, test, distance: distance + 1 });
    }
  }
  return visits;
}

function compareVisits({ path }: File, a: Visit, b: Visit): number {
  const isNamesake = ({ test }: Visit): number => Number(stemOf(test.path) === stemOf(path));
  return (
    a.distance - b.distance ||
    isNamesake(b) - isNamesake(a) ||
    Number(isTypeTest(a.test.path)) - Number(isTypeTest(b.test.path)) ||
    compareText(a.test.path, b.test.path)
  );
}

function stemOf(path: string): string {
  return nameOf(path).replace(/(?<=.)\..*/, '');
}
