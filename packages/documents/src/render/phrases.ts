/** Wording that several pages share. */

import type { EdgeKind, Project, RiskReason } from '@ctxgraph/graph';
import { binaryAnywhere, shellLine } from '@ctxgraph/workspace';
import type { Context } from '../facts/context';
import { realDependents } from '../facts/neighbours';
import { code, link } from '../markdown/markdown';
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

/** A project's name, as a link to its index if it has one. */
export function linkTo(context: Context, name: string, fromFolder: string): string {
  const index = context.indexOf(name);
  return index === undefined ? code(name) : link(code(name), fromFolder, index);
}

export function ctxCommand({ graph }: Context, args: string): string {
  return code(`${shellLine(binaryAnywhere(graph.workspace, 'ctx'))} ${args}`);
}

/** As in `fan-in 12, 9 in examples or docs`. */
export function fanIn(context: Context, project: Project): string {
  const all = project.dependents.length;
  const examples = all - realDependents(context, project).length;
  return `fan-in ${all}${examples === 0 ? '' : `, ${examples} in examples or docs`}`;
}

export function reasonsOf(reasons: RiskReason[]): string {
  if (reasons.length === 0) return '';
  const joined = steadyReasons(reasons).join('; ');
  return joined === '' ? '' : `${joined.charAt(0).toUpperCase()}${joined.slice(1)}.`;
}

export function joinSentences(...sentences: (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(' ');
}
