/** What tests may reach beyond their imports. Only what none may is called untested. */

import type { Project, Suite } from '@ctxgraph/model';
import { at, closure, folderOf, groupBy, isInside, memo } from '@ctxgraph/workspace';
import { isUnreadScript } from '../suites/test-scripts';
import type { Doubts } from './doubts';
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
  const { files, edges, ids } = runtime;
  /** The nodes that some files lead to, also through imports that could not be followed. */
  const ledTo = (starts: number[]): Set<number> => {
    const followed = new Set<string[]>();
    return closure(starts, (node) => {
      const file = files[node];
      // Many importers share one list.
      const lists = (file ? doubts.from(file) : []).filter(
        (list) => !followed.has(list) && followed.add(list),
      );
      return lists.length === 0
        ? at(edges, node)
        : [...at(edges, node), ...lists.flat().flatMap((path) => ids.get(path) ?? [])];
    });
  };

  const helpers = groupBy(
    files.filter(({ kind }) => kind === 'support'),
    ({ path }) => folderOf(path),
  );
  const driving = new Array<bigint | undefined>(files.length);
  suites.forEach(({ drives }, suite) => {
    if (!drives) return;
    // The scripts that such a test runs stand beside it, and nothing imports them.
    const beside = [...new Set(drives.tests.map(folderOf))].flatMap(
      (folder) => helpers.get(folder) ?? [],
    );
    const starts = [...drives.runs.flatMap((run) => run.starts), ...beside.map(({ path }) => path)];
    const bit = 1n << BigInt(suite);
    ledTo(starts.flatMap((path) => ids.get(path) ?? [])).forEach((node) => {
      const id = node % files.length;
      if (files[id]?.kind !== 'test') driving[id] = (driving[id] ?? 0n) | bit;
    });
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
  const possible = ledTo(
    [...files.keys()].filter((id) => {
      const file = at(files, id);
      return (
        file.suite !== undefined ||
        hidingSetup.has(file.project) ||
        declared.has(file.project) ||
        folders.some((folder) => isInside(folder, file.path))
      );
    }),
  );

  const decoded = new Map<bigint, number[]>();
  return {
    suitesOf(id) {
      const set = driving[id] ?? 0n;
      return memo(decoded, set, () =>
        [...suites.keys()].filter((suite) => (set >> BigInt(suite)) & 1n),
      );
    },
    mayBeTested: (id) =>
      driving[id] !== undefined || possible.has(id) || possible.has(id + files.length),
  };
}
