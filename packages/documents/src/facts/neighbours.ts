/** The edges between projects, and from a project to the packages outside. */

import { EDGE_KINDS, type AssessedProject, type Project, type ProjectEdge } from '@ctxgraph/graph';
import { compareText, got } from '@ctxgraph/workspace';
import type { Context } from './context';

/** Strongest edges first, and examples last. */
export function byImportance(context: Context, edges: ProjectEdge[]): ProjectEdge[] {
  const isExample = ({ project }: ProjectEdge): number =>
    Number(got(context.graph.projects, project).isExample);
  if (edges.length < 2) return edges;
  return EDGE_KINDS.flatMap((kind) =>
    context
      .ranked(edges.filter((edge) => edge.kind === kind).map(({ project }) => project))
      .map((project) => ({ project, kind })),
  ).sort((a, b) => isExample(a) - isExample(b));
}

/** The dependents that are no examples or documentation sites. */
export function realDependents({ graph }: Context, { dependents }: Project): ProjectEdge[] {
  return dependents.filter(({ project }) => !got(graph.projects, project).isExample);
}

/** Whether an edge comes from source, and not only from tests, a config or a manifest. */
export function isFromSource({ kind }: ProjectEdge): boolean {
  return kind === 'runtime' || kind === 'types';
}

/**
 * The projects that others use in source, the most used first. A tie goes to the one whose users
 * have more users, and then to the one that more tests and examples need.
 */
export function mostDependedOn(context: Context, besides: Project | undefined): AssessedProject[] {
  const usersOf = new Map(
    [...context.graph.projects].map(([name, project]) => [
      name,
      realDependents(context, project).filter(isFromSource),
    ]),
  );
  return context.documented
    .filter((project) => project !== besides && !project.isExample)
    .map((project) => {
      const users = got(usersOf, project.name);
      const further = users.reduce((sum, edge) => sum + got(usersOf, edge.project).length, 0);
      return { project, users: users.length, further };
    })
    .filter(({ users }) => users > 0)
    .sort(
      (a, b) =>
        b.users - a.users ||
        b.further - a.further ||
        b.project.dependents.length - a.project.dependents.length ||
        compareText(a.project.name, b.project.name),
    )
    .map(({ project }) => project);
}

/** The packages from outside the workspace that a project's source needs. */
export function externalsOf(context: Context, { name, parts }: Project): string[] {
  const found = new Set(parts.flatMap(({ libraries }) => libraries));
  context.filesOf(name).forEach(({ kind, externals }) => {
    if (kind === 'source') externals.forEach((external) => found.add(external));
  });
  return [...found].sort();
}
