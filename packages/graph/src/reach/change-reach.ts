/** How far a change to each file reaches. */

import type { File } from '../model';
import { componentsOf, propagate, type Adjacency } from './components';
import { union, type ProjectSets } from './project-sets';
import type { Spread } from './risk';
import { perFile, seedsOf } from './use-graph';

/** @param limit counting files stops here, which keeps the work per edge constant. */
export function changeReach(
  files: File[],
  edges: Adjacency,
  sets: ProjectSets,
  limit: number,
): Spread[] {
  // One more than the limit, since a file is in its own set.
  const merge = (a: number[], b: number[]): number[] => {
    if (a === b || a.length > limit || b.length === 0) return a;
    return b.length > limit || a.length === 0 ? b : [...new Set([...a, ...b])];
  };
  const components = componentsOf(edges);
  const fileSeeds = seedsOf(files, [], ({ kind }, id) => (kind === 'source' ? [id] : []));
  const projectSeeds = seedsOf(files, 0n, ({ project }) => sets.of(project));
  const users = perFile(propagate(edges, fileSeeds, merge, components), merge);
  const projects = perFile(propagate(edges, projectSeeds, union, components), union);

  return files.map(({ project }, id) => ({
    projects: sets.names(projects[id] ?? 0n).length - (project === null ? 0 : 1),
    files: Math.min(limit, users[id]?.filter((user) => user !== id).length ?? 0),
  }));
}
