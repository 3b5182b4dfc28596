/** Finds the managed block in a document, or the reason why it cannot be trusted. */

import { lineAt } from '@ctxgraph/workspace';
import { parseBlocks } from './parser';

export const BEGIN = '<!-- ctx:begin -->';
export const END = '<!-- ctx:end -->';
export const MARKER = /^ {0,3}<!-- ctx:(begin|end) -->[ \t]*$/m;
const CONFLICT = /^(<{7}|>{7})( .*)?$/gm;
const FENCE = /```|~~~/;

/** From the start of the opening marker to the end of the closing one. */
export interface Span {
  start: number;
  end: number;
}

export class Refusal extends Error {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(reason);
  }
}

/** @throws {Refusal} if the markers are damaged, or a merge conflict reaches outside the block. */
export function findBlock(text: string): Span | undefined {
  const all = [...text.matchAll(new RegExp(MARKER, 'gm'))];
  // Parsing is only needed where a fence could hold a marker.
  const isPlain = !FENCE.test(text.slice(0, all.at(-1)?.index ?? 0));
  const [first, second, third] = isPlain ? all : outsideCode(text, all);
  const refuse = ({ index }: RegExpExecArray, reason: string): never => {
    throw new Refusal(lineAt(text, index), reason);
  };

  const isPair = first?.[1] === 'begin' && second?.[1] === 'end';
  const block = isPair ? { start: first.index, end: second.index + second[0].length } : undefined;
  const conflicts = [...text.matchAll(CONFLICT)].filter(
    ({ index }) => !block || index < block.start || index >= block.end,
  );
  const [conflict] = outsideCode(text, conflicts);
  if (conflict) refuse(conflict, 'a merge conflict reaches outside the block; resolve it');

  if (first?.[1] === 'end') refuse(first, `${END} has no ${BEGIN} before it; restore or remove it`);
  if (first && !second) refuse(first, `${BEGIN} has no ${END} after it; restore or remove it`);
  const extra = isPair ? third : second;
  if (extra) refuse(extra, `a second ${extra[0].trim()}; keep one block`);
  return block;
}

/** @throws {Refusal} if a block added at the end would land inside a code fence. */
export function checkEnd(text: string): void {
  const fence = codeSpans(`${text}\n\n${BEGIN}`).find(({ end }) => end > text.length + 2);
  if (fence)
    throw new Refusal(lineAt(text, fence.start), 'this code fence is never closed; close it');
}

export function outsideCode(text: string, matches: RegExpExecArray[]): RegExpExecArray[] {
  const last = matches.at(-1);
  if (!last) return [];
  // The lines below the last match have no bearing on it.
  const lineEnd = text.indexOf('\n', last.index + last[0].length);
  const spans = codeSpans(lineEnd < 0 ? text : text.slice(0, lineEnd));
  return outsideSpans(spans, matches);
}

/** Both are in the order of the text. */
export function outsideSpans(spans: Span[], matches: RegExpExecArray[]): RegExpExecArray[] {
  let next = 0;
  return matches.filter(({ index }) => {
    while ((spans[next]?.end ?? Infinity) <= index) next++;
    return index < (spans[next]?.start ?? Infinity);
  });
}

/** The code fences of a text. */
function codeSpans(text: string): Span[] {
  if (!FENCE.test(text)) return [];
  const lineStarts = [
    0,
    ...[...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length),
  ];
  // A fence right below an HTML tag is HTML to CommonMark, but its author meant a fence.
  return parseBlocks(text, false).tokens.flatMap(({ type, map }) =>
    type === 'fence' && map
      ? { start: lineStarts[map[0]] ?? 0, end: lineStarts[map[1]] ?? text.length }
      : [],
  );
}
