/** How far a change to each file reaches. */

import { union, type ProjectSets } from './project-sets';
import type { Spread } from './risk';
import { gather, type UseGraph } from './use-graph';

/** @param limit counting files stops here, which keeps the work per edge constant. */
export function changeReach(graph: UseGraph, sets: ProjectSets, limit: number): Spread[] {
  // One more than the limit, since a file is in its own set.
  const merge = (a: number[], b: number[]): number[] => {
    if (a.length > limit) return a;
    return b.length > limit ? b : a.concat(b.filter((id) => !a.includes(id)));
  };
  const sourcesAt = gather(graph, ({ kind }, id) => (kind === 'source' ? [id] : undefined), merge);
  const projectsAt = gather(graph, ({ project }) => sets.of(project), union);

  return graph.files.map(({ project, kind }, id) => ({
    projects: sets.names(projectsAt(id) ?? 0n).length - (project === null ? 0 : 1),
    files: Math.min(limit, (sourcesAt(id)?.length ?? 0) - (kind === 'source' ? 1 : 0)),
  }));
}
