/** Walks the graph backwards, from a change to all that it reaches. */

import { Doubts, isTypeTest, type Edge, type Graph } from '@ctxgraph/graph';
import { append, compareText, got, NOTHING, once } from '@ctxgraph/workspace';
import { formerImporters } from '../users/former-importers';
import { usersOfGlobals } from '../users/namers';
import type { Target } from './targets';

/** One file depending on another. */
export interface Step {
  user: string;
  used: string;
  /** `passage` and `forward` reach no further than a change to the file's own text does. */
  kind:
    | 'use'
    | 'load'
    | 'passage'
    | 'forward'
    | 'import'
    | 'computed'
    | 'broken'
    | 'wrap'
    | 'global'
    | 'package';
  symbol?: string;
  /** Whether a test of the user runs none of the used file. */
  typeOnly: boolean;
  /** Set where the user still depends on it at run time, as a barrel or a page in its layout does. */
  isLive?: boolean;
}

export interface Reached {
  path: string;
  distance: number;
  /** The last step of a shortest chain. */
  step: Step;
}

/** `live` is `all` less the steps of types alone; `runtime` and `wide` are what tests may run. */
export type Mode = 'all' | 'live' | 'runtime' | 'wide';

export class Reach {
  readonly #computed = new Map<string, Step[]>();

  /** Kept apart, since they would swamp an impact: imports that may mean any of a project's files. */
  readonly #vague = once(() => {
    const { files, unresolved, projects } = this.graph;
    const doubts = new Doubts(
      files,
      unresolved.filter(({ candidates }) => !Array.isArray(candidates)),
      [...projects.values()],
    );
    const importers = new Map<string[], string[]>();
    for (const path of new Set(unresolved.map(({ file }) => file)))
      for (const meant of doubts.from(got(files, path))) append(importers, meant, path);
    return [...importers].map(([meant, users]) => ({ meant: new Set(meant), users }));
  });

  #hasTypeTests: boolean | undefined;

  constructor(private readonly graph: Graph) {
    for (const { file: user, candidates } of graph.unresolved) {
      for (const used of Array.isArray(candidates) ? candidates : [])
        append(this.#computed, used, { user, used, kind: 'computed', typeOnly: false });
    }
  }

  /** Without type tests, no test is reached by a step of types alone. */
  get hasTypeTests(): boolean {
    return (this.#hasTypeTests ??= [...this.graph.files.keys()].some(isTypeTest));
  }

  /**
   * The steps that end at a file. For a deleted one, the imports that now miss it.
   * @param known users whose steps may be left out.
   */
  stepsTo(path: string, known?: Set<string>): Step[] {
    if (this.graph.files.has(path))
      return this.graph.edges
        .into(path, (user) => !known?.has(user.path) && !user.inert)
        .map((edge) => stepOf(edge, path))
        .concat(this.#computed.get(path) ?? NOTHING);
    return formerImporters(this.graph, path).map((user) => ({
      user,
      used: path,
      kind: 'broken',
      typeOnly: false,
    }));
  }

  #globalSteps(used: string): Step[] {
    return usersOfGlobals(this.graph, used).map(([user, symbol]) => ({
      user,
      used,
      kind: 'global',
      symbol,
      typeOnly: true,
    }));
  }

  #stepsForTests(used: string, known: Set<string>): Step[] {
    const users = this.#vague().flatMap(({ meant, users: all }) => (meant.has(used) ? all : []));
    return this.stepsTo(used, known).concat(
      users.map((user) => ({ user, used, kind: 'computed', typeOnly: false })),
    );
  }

  /** Nearest first, without the target's own files. */
  from(
    { paths, symbol, dependencies }: Pick<Target, 'paths' | 'symbol' | 'dependencies'>,
    mode: Mode,
  ): Reached[] {
    const reached = new Map<string, Reached>();
    const spreading = new Set(paths);
    // A file is "edited" if its own text is at fault, which also hits those who only pass through.
    const queue = paths.map((path) => ({ path, distance: 0, isEdited: true }));

    for (const { path, distance, isEdited } of queue) {
      const names = distance === 0 ? symbol?.affected : undefined;
      const steps =
        mode === 'all' || mode === 'live'
          ? this.stepsTo(path, spreading).concat(distance === 0 ? this.#globalSteps(path) : [])
          : this.#stepsForTests(path, spreading);
      for (const step of distance === 0 ? steps.concat(packageSteps(path, dependencies)) : steps) {
        const { user, kind } = step;
        const isOnward =
          kind === 'use' || kind === 'load' || kind === 'computed' || kind === 'wrap';
        if (mode !== 'wide' && !(isOnward || isEdited)) continue;
        if (step.typeOnly && (mode === 'runtime' || (mode === 'live' && !step.isLive))) continue;
        if (
          mode !== 'wide' &&
          names &&
          !names.includes(step.symbol ?? '') &&
          step.symbol !== '*' &&
          kind !== 'computed'
        )
          continue;

        const spreads = mode === 'wide' || (kind !== 'forward' && kind !== 'import');
        if (spreading.has(user)) continue;
        if (spreads || !reached.has(user))
          reached.set(user, { path: user, distance: distance + 1, step });
        if (!spreads) continue;
        spreading.add(user);
        queue.push({
          path: user,
          distance: distance + 1,
          isEdited: kind === 'broken' || kind === 'package',
        });
      }
    }
    // At one distance: the change's own project, then published ones, then apps and examples.
    const home = this.graph.files.get(paths[0] ?? '')?.project;
    const rank = ({ path }: Reached): number => {
      const project = this.graph.files.get(path)?.project;
      return project === home ? 0 : this.graph.projects.get(project ?? '')?.published ? 1 : 2;
    };
    return Array.from(reached.values(), (file) => ({ file, order: 3 * file.distance + rank(file) }))
      .sort((a, b) => a.order - b.order || compareText(a.file.path, b.file.path))
      .map(({ file }) => file);
  }
}

function stepOf({ user: { path: user }, kind, symbol, typeOnly }: Edge, used: string): Step {
  if (kind === 'use') return { user, used, kind, symbol, typeOnly };
  if (kind === 'load' || kind === 'passage') return { user, used, kind, typeOnly };
  // No test runs a file by these alone.
  return {
    user,
    used,
    kind,
    ...(kind === 'forward' && { symbol }),
    typeOnly: true,
    isLive: !typeOnly,
  };
}

/** From a lockfile or a manifest to the files that import the packages which it changes. */
function packageSteps(used: string, change: Target['dependencies']): Step[] {
  return (change?.updates ?? []).flatMap(({ name, files }) =>
    files.map((user): Step => ({ user, used, kind: 'package', symbol: name, typeOnly: false })),
  );
}

/** The steps from a reached file back to the change. */
export function chainTo(reached: Reached[], path: string): Step[] {
  const steps = new Map(reached.map((file) => [file.path, file.step]));
  const chain: Step[] = [];
  for (let step = steps.get(path); step; step = steps.get(step.used)) chain.push(step);
  return chain;
}
