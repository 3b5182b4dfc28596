/** Wording that several pages share. */

import {
  EDGE_KINDS,
  type EdgeKind,
  type Project,
  type ProjectEdge,
  type RiskReason,
} from '@ctxgraph/graph';
import { got } from '@ctxgraph/workspace';
import type { Command } from '../invocations/invocation';
import { code } from '../markdown/markdown';
import type { Section } from '../markdown/page';
import type { Context } from './context';
import { steadyReasons } from './reasons';

const QUALIFIERS: Record<EdgeKind, string> = {
  runtime: '',
  types: ' (types only)',
  tests: ' (tests only)',
  config: ' (config only)',
  declared: ' (declared only)',
};

export function qualifier(kind: EdgeKind): string {
  return QUALIFIERS[kind];
}

/** Strongest edges first, and examples last. */
export function byImportance(context: Context, edges: ProjectEdge[]): ProjectEdge[] {
  const isExample = ({ project }: ProjectEdge): number =>
    Number(got(context.graph.projects, project).isExample);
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

/** As in `fan-in 12, 9 in examples or docs`. */
export function fanIn(context: Context, project: Project): string {
  const all = project.dependents.length;
  const examples = all - realDependents(context, project).length;
  return `fan-in ${all}${examples === 0 ? '' : `, ${examples} in examples or docs`}`;
}

export function reasonsOf(reasons: RiskReason[]): string {
  const joined = steadyReasons(reasons).join('; ');
  return joined === '' ? '' : `${joined.charAt(0).toUpperCase()}${joined.slice(1)}.`;
}

export function commandItems(commands: Command[]): Section['items'] {
  return commands.map(({ label, command }) => `${label}: ${code(command)}`);
}

export function joinSentences(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(' ');
}
