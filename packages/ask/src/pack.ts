/** What a model needs for a task on some targets, within a budget. */

import { capped } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { InputError } from '@ctxgraph/workspace';
import type { Item, ItemKind } from './pack-item';
import { packItems } from './pack-items';
import type { Subject } from './targets/targets';

export interface Pack {
  version: 1;
  budget: number;
  /** The estimate for `text`, which never exceeds the budget. */
  tokens: number;
  /** The pack as Markdown. */
  text: string;
  included: { kind: ItemKind; path: string }[];
  omitted: { kind: ItemKind; path: string; tokens: number }[];
}

export const DEFAULT_BUDGET = 8000;
const MIN_BUDGET = 100;
/** Tokenizers give about four bytes of prose per token, and fewer of code. */
const BYTES_PER_TOKEN = 3.5;
const LISTED_OMISSIONS = 15;

const HEADINGS: Record<ItemKind, string> = {
  change: 'What changed',
  rules: 'Rules',
  record: 'Records that apply',
  target: 'Targets',
  outline: 'Targets in outline',
  related: 'Likely to change too',
  signatures: 'What they use',
  caller: 'Who uses them',
  test: 'Their tests',
  command: 'To verify',
};

export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);
}

export async function packFor(
  graph: Graph,
  subject: Subject,
  budget = DEFAULT_BUDGET,
): Promise<Pack> {
  if (!Number.isInteger(budget) || budget < MIN_BUDGET) {
    throw new InputError(`The budget must be a whole number of tokens, at least ${MIN_BUDGET}.`);
  }
  const items = await packItems(graph, subject);
  const kept: Item[] = [];
  const hasWhole = ({ kind, path }: Item): boolean =>
    kind === 'outline' && kept.some((other) => other.kind === 'target' && other.path === path);
  let room = budget - Math.min(budget / 4, 300);
  for (const item of items) {
    const heading = kept.some(({ kind }) => kind === item.kind)
      ? ''
      : `## ${HEADINGS[item.kind]}\n\n`;
    const cost = estimateTokens(`${heading}${item.text}\n\n`);
    if (cost > room || hasWhole(item)) continue;
    kept.push(item);
    room -= cost;
  }

  const omitted = items
    .filter((item) => !kept.includes(item) && item.kind !== 'outline')
    .map(({ kind, path, text }) => ({ kind, path, tokens: estimateTokens(text) }));
  const body = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const texts = kept.filter((item) => item.kind === kind).map(({ text }) => text);
    return texts.length > 0 ? [`## ${heading}`, ...texts] : [];
  });
  const withList = (length: number): string => {
    const lines = omitted
      .slice(0, length)
      .map(({ kind, path, tokens }) => `- ${path} (${kind}, ${tokens} tokens)`);
    if (omitted.length > length)
      lines.push(`- ${omitted.length - length} ${length > 0 ? 'more' : 'items'}`);
    const text = [...body, ...(lines.length > 0 ? ['## Left out', lines.join('\n')] : [])].join(
      '\n\n',
    );
    return length === 0 || estimateTokens(`${text}\n`) <= budget ? text : withList(length - 1);
  };
  const paths = subject.targets.flatMap((target) => target.paths);
  const text =
    withList(LISTED_OMISSIONS) ||
    (subject.targets.length === 0
      ? 'Nothing has changed.'
      : `It holds no source to pack${paths.length > 0 ? `, only ${capped(paths, 3)}` : ''}.`);
  const included = kept.map(({ kind, path }) => ({ kind, path }));
  return { version: 1, budget, tokens: estimateTokens(text), text, included, omitted };
}
