/** The "Dependents" and "Dependencies" sections: which names cross each edge. */

import type { Project, ProjectEdge } from '@ctxgraph/graph';
import { sortedUnique } from '@ctxgraph/workspace';
import { code, some } from '../markdown/markdown';
import type { Context } from './context';
import { byImportance, qualifier } from './phrases';

const NAMES_PER_LINE = 12;

export function dependents(context: Context, project: Project): string[] {
  const outside = context.strayImportersOf(project.name);
  return [
    ...byImportance(context, project.dependents).map((edge) =>
      line(context, project, edge, context.namesTakenBy(edge.project).get(project.name)),
    ),
    ...(outside.length > 0 ? [`Files outside every project: ${some(outside.map(code), 6)}`] : []),
  ];
}

export function dependencies(context: Context, project: Project): string[] {
  const externals = sortedUnique(
    context
      .filesOf(project.name)
      .filter(({ kind, externals }) => kind === 'source' && externals.length > 0)
      .flatMap((file) => file.externals)
      .concat(project.parts.flatMap(({ libraries }) => libraries)),
  );
  return [
    ...byImportance(context, project.dependencies).map((edge) =>
      line(context, project, edge, context.namesTakenBy(project.name).get(edge.project)),
    ),
    ...(externals.length > 0
      ? [`External: ${some(externals.map(code), project.parts.length > 0 ? 60 : 20)}`]
      : []),
  ];
}

function line(
  context: Context,
  { root }: Project,
  edge: ProjectEdge,
  names: string[] = [],
): string {
  const label = context.linkTo(edge.project, root) + qualifier(edge.kind);
  return names.length > 0 ? `${label}: ${some(names, NAMES_PER_LINE)}` : label;
}
