import { closure, got } from '@ctxgraph/workspace';
import type { AssessedProject, Graph } from '../model';

/** A change goes on through a dependent unless only that one's tests use it. Nearest first. */
export function withDependents({ projects }: Graph, starts: AssessedProject[]): AssessedProject[] {
  const reached = new Set(starts);
  closure(starts, ({ dependents }) => {
    for (const { project } of dependents) reached.add(got(projects, project));
    return dependents
      .filter(({ kind }) => kind !== 'tests')
      .map(({ project }) => got(projects, project));
  });
  return [...reached];
}
