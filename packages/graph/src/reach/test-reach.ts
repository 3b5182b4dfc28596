/** The tests that reach each file. */

import { isTypeTest, type File, type TestReach } from '@ctxgraph/model';
import { at, NOTHING, once, onceEach, stemOf } from '@ctxgraph/workspace';
import { reachPastMocks } from './mocks';
import type { OwnTests } from './own-tests';
import type { PossibleReach } from './possible-reach';
import { union, type ProjectSets } from './project-sets';
import { gather, type UseGraph, type UseGraphs } from './use-graph';

/** One more than a document shows, so that it can tell when there are more. */
const NEAREST = 4;
interface Test {
  file: File;
  id: number;
  stem: string;
  forTypes: boolean;
}

interface Visit {
  node: number;
  test: Test;
  distance: number;
}

/** What takes a search from every test. */
type Searched = Omit<TestReach, 'own' | 'suites' | 'isPossible'>;

interface Sources {
  own: (id: number) => string[];
  searched: (id: number) => Searched;
  possible: PossibleReach;
}

/** The hook asks only for a file's own tests and suites, which need no search. */
class FileTests implements TestReach {
  readonly #id: number;
  readonly #sources: Sources;

  constructor(id: number, sources: Sources) {
    this.#id = id;
    this.#sources = sources;
  }

  get own(): string[] {
    return this.#sources.own(this.#id);
  }

  get suites(): number[] {
    return this.#sources.possible.suitesOf(this.#id);
  }

  get isPossible(): boolean {
    return this.#sources.possible.mayBeTested(this.#id) || this.reached;
  }

  get nearest(): string[] {
    return this.#sources.searched(this.#id).nearest;
  }

  get isMocked(): boolean {
    return this.#sources.searched(this.#id).isMocked;
  }

  get projects(): string[] {
    return this.#sources.searched(this.#id).projects;
  }

  get reached(): boolean {
    return this.#sources.searched(this.#id).reached;
  }

  get isBehindMocks(): boolean {
    return this.#sources.searched(this.#id).isBehindMocks;
  }
}

export function testReach(
  graphs: UseGraphs,
  sets: ProjectSets,
  possible: PossibleReach,
  ownTests: () => OwnTests,
): (id: number) => TestReach {
  const { files } = graphs.runtime;
  const own = onceEach(files.length, (id) => {
    const { kind, suite, path } = at(files, id);
    // Source that holds tests is its own first.
    return kind === 'source' && suite !== undefined
      ? [path, ...ownTests().of(id)]
      : ownTests().of(id);
  });
  const all = once(() => searchFromTests(graphs, sets, own, ownTests().mocks));
  const sources: Sources = { own, possible, searched: (id) => all()(id) };
  return onceEach(files.length, (id) => new FileTests(id, sources));
}

function searchFromTests(
  graphs: UseGraphs,
  sets: ProjectSets,
  ownOf: Sources['own'],
  mocks: OwnTests['mocks'],
): (id: number) => Searched {
  const { files } = graphs.runtime;
  const stems = files.map(({ path }) => stemOf(path));
  const tests: Test[] = [];
  files.forEach((file, id) => {
    if (file.suite !== undefined)
      tests.push({ file, id, stem: at(stems, id), forTypes: isTypeTest(file.path) });
  });

  const visits = new Array<Visit[] | undefined>(files.length);
  const search = (graph: UseGraph, starts: Test[]): ((id: number) => bigint | undefined) => {
    if (starts.length === 0) return () => undefined;
    nearestTests(graph, starts, stems).forEach((visit) => {
      (visits[visit.node % files.length] ??= []).push(visit);
    });
    const seeds = new Map(starts.map(({ file }) => [file, sets.of(file.project)]));
    return gather(graph, (file) => seeds.get(file), union);
  };
  const running = search(
    graphs.runtime,
    tests.filter(({ forTypes }) => !forTypes),
  );
  const checking = search(
    graphs.withTypes,
    tests.filter(({ forTypes }) => forTypes),
  );

  const pastMocks = reachPastMocks(
    graphs.runtime,
    tests.filter(({ forTypes }) => !forTypes).map(({ file }) => file),
    sets,
  );

  return onceEach(files.length, (id) => {
    const file = at(files, id);
    const set = pastMocks(id) | (checking(id) ?? 0n);
    const own = ownOf(id);
    const visitors = (visits[id] ?? NOTHING)
      .sort((a, b) => compareVisits(stems[id], a, b))
      .map(({ test }) => test.file)
      .filter((test) => test !== file);
    const real = visitors.filter((test) => !mocks(test, file.path));
    const nearest = [...new Set([...own, ...real.map(({ path }) => path)])].slice(0, NEAREST);
    const isRun = set !== 0n || own.length > 0;
    const reached = isRun || running(id) !== undefined;
    return {
      nearest: nearest.length === 0 ? NOTHING : nearest,
      isMocked: nearest.length === 0 && visitors.length > 0,
      projects: set === 0n ? NOTHING : sets.names(set),
      reached,
      isBehindMocks: reached && !isRun,
    };
  });
}

/**
 * One breadth-first search from all tests at once, in which a node keeps only its first few
 * visitors, and a test that is named after it. A test stays inside its own project.
 */
function nearestTests({ files, edges }: UseGraph, tests: Test[], stems: string[]): Visit[] {
  const visitors = new Array<Test[] | undefined>(edges.length);
  const visits = tests.map((test): Visit => ({ node: test.id, test, distance: 0 }));
  for (const { node: from, test, distance } of visits) {
    edges[from]?.forEach((node) => {
      const id = node % files.length;
      if (files[id]?.project !== test.file.project) return;
      const known = (visitors[node] ??= []);
      if ((known.length >= NEAREST && stems[id] !== test.stem) || known.includes(test)) return;
      known.push(test);
      visits.push({ node, test, distance: distance + 1 });
    });
  }
  return visits.slice(tests.length);
}

function compareVisits(stem: string | undefined, a: Visit, b: Visit): number {
  return (
    a.distance - b.distance ||
    Number(b.test.stem === stem) - Number(a.test.stem === stem) ||
    Number(a.test.forTypes) - Number(b.test.forTypes) ||
    // Files are numbered in order of path.
    a.test.id - b.test.id
  );
}
