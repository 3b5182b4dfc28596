/** Wording that several pages share. */

import { EDGE_KINDS, type EdgeKind, type ProjectEdge, type Risk } from '@ctxgraph/graph';
import type { Command } from '../invocations/invocation';
import { code } from '../render/markdown';
import type { Section } from '../render/page';
import type { Context } from './context';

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

/** Strongest edges first. */
export function byImportance(context: Context, edges: ProjectEdge[]): ProjectEdge[] {
  return EDGE_KINDS.flatMap((kind) =>
    context
      .ranked(edges.filter((edge) => edge.kind === kind).map(({ project }) => project))
      .map((project) => ({ project, kind })),
  );
}

export function reasonsOf({ reasons }: Risk): string {
  const joined = reasons.join('; ');
  return joined === '' ? '' : `${joined.charAt(0).toUpperCase()}${joined.slice(1)}.`;
}

export function commandItems(commands: Command[]): Section['items'] {
  return commands.map(({ label, command }) => `${label}: ${code(command)}`);
}

export function joinSentences(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(' ');
}
