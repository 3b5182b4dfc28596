/** The "Dependents" and "Dependencies" sections: which names cross each edge. */

import type { Project, ProjectEdge } from '@ctxgraph/graph';
import type { Context } from '../facts/context';
import type { Taken } from '../facts/names-taken';
import { byImportance, externalsOf } from '../facts/neighbours';
import { code, some } from '../markdown/markdown';
import { linkTo, qualifier } from './phrases';

const NAMES_PER_LINE = 12;

export function dependents(context: Context, project: Project): string[] {
  const outside = context.strayImportersOf(project.name);
  return [
    ...byImportance(context, project.dependents).map((edge) =>
      line(context, project, edge, context.namesTakenBy(edge.project).get(project.name)),
    ),
    ...(outside.length > 0 ? [`Files outside every project: ${some(outside, 6, code)}`] : []),
  ];
}

export function dependencies(context: Context, project: Project): string[] {
  const externals = externalsOf(context, project);
  return [
    ...byImportance(context, project.dependencies).map((edge) =>
      line(context, project, edge, context.namesTakenBy(project.name).get(edge.project)),
    ),
    ...(externals.length > 0
      ? [`External: ${some(externals, project.parts.length > 0 ? 60 : 20, code)}`]
      : []),
  ];
}

function line(context: Context, { root }: Project, edge: ProjectEdge, taken?: Taken): string {
  const label = linkTo(context, edge.project, root) + qualifier(edge.kind);
  if (!taken) return label;
  const names = [
    ...taken.wholeFiles.map((path) => `everything in ${code(path)}`),
    ...taken.names.map(code),
  ];
  return `${label}: ${some(names, NAMES_PER_LINE)}`;
}
