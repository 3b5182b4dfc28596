/** What tests may reach beyond their imports. Only what none may is called untested. */

import { at, closure, folderOf, memo, pathsBelow } from '@ctxgraph/workspace';
import type { File, Suite } from '../model';
import type { Doubts } from './doubts';
import { union } from './project-sets';
import { gather, type UseGraph } from './use-graph';

export interface PossibleReach {
  /** The suites that drive a project whose code leads to the file. */
  suitesOf: (id: number) => number[];
  mayBeTested: (id: number) => boolean;
}

export function possibleReach(runtime: UseGraph, suites: Suite[], doubts: Doubts): PossibleReach {
  const { files, edges } = runtime;
  const paths = files.map(({ path }) => path);
  const byProject = new Map<string | null, bigint>();
  const byFile = new Map<string, bigint>();
  const byFolder = new Map<string, bigint>();
  suites.forEach(({ drives }, id) => {
    const bit = 1n << BigInt(id);
    for (const { project, folder } of drives?.projects ?? []) {
      if (folder === undefined) byProject.set(project, (byProject.get(project) ?? 0n) | bit);
      else
        for (const path of pathsBelow(paths, folder))
          byFile.set(path, (byFile.get(path) ?? 0n) | bit);
    }
    for (const test of drives?.tests ?? [])
      byFolder.set(folderOf(test), (byFolder.get(folderOf(test)) ?? 0n) | bit);
  });
  // The scripts that such a test runs stand beside it, and nothing imports them.
  const seedOf = ({ kind, project, path }: File): bigint | undefined => {
    if (kind === 'test') return undefined;
    const set =
      (byFile.get(path) ?? 0n) |
      ((kind === 'source'
        ? byProject.get(project)
        : kind === 'support'
          ? byFolder.get(folderOf(path))
          : undefined) ?? 0n);
    return set === 0n ? undefined : set;
  };
  const driving = gather(runtime, seedOf, union);

  const hidingSetup = new Set(
    suites.filter(({ unread }) => unread?.hidesSetup).map(({ project }) => project),
  );
  const ids = new Map(files.map(({ path }, id) => [path, id]));
  const starts = [...files.keys()].filter((id) => {
    const file = at(files, id);
    return file.suite !== undefined || seedOf(file) !== undefined || hidingSetup.has(file.project);
  });
  const followed = new Set<string[]>();
  const possible = closure(starts, (node) => {
    const file = files[node];
    // Many importers share one list.
    const lists = (file ? doubts.from(file) : []).filter(
      (list) => !followed.has(list) && followed.add(list),
    );
    return lists.length === 0
      ? at(edges, node)
      : [...at(edges, node), ...lists.flat().flatMap((path) => ids.get(path) ?? [])];
  });

  const decoded = new Map<bigint, number[]>();
  return {
    suitesOf(id) {
      const set = driving(id) ?? 0n;
      return memo(decoded, set, () =>
        [...suites.keys()].filter((suite) => (set >> BigInt(suite)) & 1n),
      );
    },
    mayBeTested: (id) => possible.has(id) || possible.has(id + files.length),
  };
}
