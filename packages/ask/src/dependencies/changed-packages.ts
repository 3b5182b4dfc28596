/** The updates of a change as `impact` gives them: one for each package and pair of versions. */

import type { AssessedProject, Graph } from '@ctxgraph/graph';
import { at, closure, compareText, got, groupBy, sortedUnique } from '@ctxgraph/workspace';
import type { Difference, Update } from '../lockfiles/change';

export interface ChangedPackage extends Difference {
  /** Those that declare it, or import it. */
  projects: string[];
  files: string[];
}

/** Packages that changed themselves come first, and then the most imported. */
export function changedPackages(graph: Graph, updates: Update[]): ChangedPackage[] {
  const groups = groupBy(
    updates.filter(({ isRepeated }) => !isRepeated),
    ({ name, before, after, change, through }) =>
      JSON.stringify([name, before, after, change, through]),
  );
  return [...groups.values()]
    .map((same): ChangedPackage => {
      const { name, before, after, change, through } = at(same, 0);
      const files = sortedUnique(same.flatMap((update) => update.files));
      const projects = sortedUnique([
        ...declarersOf(graph, same).map((project) => project.name),
        ...files.flatMap((path) => graph.files.get(path)?.project ?? []),
      ]);
      return { name, before, after, change, ...(through && { through }), projects, files };
    })
    .sort(
      (a, b) =>
        Number('through' in a) - Number('through' in b) ||
        b.files.length - a.files.length ||
        compareText(a.name, b.name),
    );
}

/** The projects that get a changed package, whether or not an import shows it, and all that depend on those. */
export function projectsUpdated(graph: Graph, updates: Update[]): string[] {
  const tools = updates.filter(({ files }) => files.length === 0);
  const served = [...graph.projects.values()].filter(({ root }) =>
    tools.some(({ serves }) => serves(root)),
  );
  const reached = closure([...declarersOf(graph, updates), ...served], ({ dependents }) =>
    dependents.map(({ project }) => got(graph.projects, project)),
  );
  return [...reached].map(({ name }) => name);
}

function declarersOf({ projects }: Graph, updates: Update[]): AssessedProject[] {
  const folders = new Set(updates.map(({ folder }) => folder));
  return [...projects.values()].filter(({ root }) => folders.has(root));
}
