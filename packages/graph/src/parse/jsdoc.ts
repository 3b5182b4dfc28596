/** Descriptions and contracts, from comments. */

import { CONTRACT_TAGS, isProse, LICENCE, summaryOf, type Doc } from '@ctxgraph/model';
import type { Comment, Node } from 'oxc-parser';
import { startOf } from './nodes';
import type { Syntax } from './syntax';

/** Tags that only a function or a type has. */
const DECLARATION_TAG = /^\s*@(param|returns?|template|typedef|callback)\b/m;
const FILE_TAG = /@(?:file|fileoverview|overview)\b/;
const MODULE_TAG = /@(?:file|fileoverview|overview|module|packageDocumentation)\b/;

/** The JSDoc directly above a node. Other comments may stand between them; a blank line may not. */
export function docOf(node: Node, { comments, text }: Syntax): Doc | undefined {
  let start = startOf(node);
  for (let index = countBefore(comments, start) - 1; index >= 0; index--) {
    const comment = comments[index];
    if (!comment || !/^[ \t]*(\r?\n)?[ \t]*$/.test(text.slice(comment.end, start))) break;
    if (isJsDoc(comment)) return parseDoc(bodyOf(comment));
    start = comment.start;
  }
  return undefined;
}

/** What a file's header comment says of it. A licence says nothing, nor does a declaration's JSDoc. */
export function headerOf({ comments, program, text }: Syntax): string | undefined {
  const first = program.body.find((node) => !('directive' in node && node.directive));
  const end = first ? startOf(first) : text.length;
  for (const { body, isDoc, last } of paragraphs(
    comments.slice(0, countBefore(comments, end)),
    text,
  )) {
    const standsAlone = /^[ \t]*\r?\n\s*\n/.test(text.slice(last.end, end));
    const isHeader =
      standsAlone || MODULE_TAG.test(body) || (isDoc && first?.type === 'ImportDeclaration');
    const summary = summaryOf(body.split(FILE_TAG).at(-1) ?? '');
    if (!isHeader || summary === undefined || LICENCE.test(body)) continue;
    if (DECLARATION_TAG.test(body) && !MODULE_TAG.test(body)) continue;
    // A comment that holds another is code that was commented out.
    if (last.type === 'Line' && /^\s*\/\*/m.test(body)) continue;
    // A comment above a directive explains that.
    if (/^\s*(\/ *<reference|eslint-|@ts-)/m.test(body)) continue;
    if (isProse(summary)) return summary;
  }
  return undefined;
}

interface Paragraph {
  body: string;
  isDoc: boolean;
  last: Comment;
}

/** Each block comment, and each run of line comments. */
function paragraphs(comments: Comment[], text: string): Paragraph[] {
  const result: Paragraph[] = [];
  for (const comment of comments.filter(({ start }) => text[start] !== '#')) {
    const previous = result.at(-1);
    const continues =
      previous?.last.type === 'Line' &&
      comment.type === 'Line' &&
      /^\r?\n$/.test(text.slice(previous.last.end, comment.start));
    if (continues)
      Object.assign(previous, { body: `${previous.body}\n${comment.value}`, last: comment });
    else result.push({ body: bodyOf(comment), isDoc: isJsDoc(comment), last: comment });
  }
  return result;
}

function countBefore(comments: Comment[], offset: number): number {
  let low = 0;
  let high = comments.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((comments[middle]?.end ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

function isJsDoc({ type, value }: Comment): boolean {
  return type === 'Block' && value.startsWith('*');
}

function bodyOf({ value }: Comment): string {
  return value.replace(/\r/g, '').replace(/^[ \t]*\*+(?!\S*\*\*) ?/gm, '');
}

function parseDoc(body: string): Doc | undefined {
  if (MODULE_TAG.test(body) || /copyright|@licen[sc]e|SPDX-/i.test(body)) return undefined;
  const [lead = '', ...tags] = ` ${body}`
    .replace(/```[^]*?```/g, '\n\n')
    .split(/^\s*@(?=\w+(?:\s|\{|$))|\s@(?=(?:deprecated|throws|param|returns?)\b)/m);
  const tagged = tags.map((tag) => /^(\w+)([^]*)$/.exec(tag) ?? []);
  const contracts = tagged.flatMap(([, name = '', text = '']) => {
    const tag = CONTRACT_TAGS.find((known) => known === name.toLowerCase().replace(/(?<=t)s$/, ''));
    const typed = text.replace(/^\s*\{(?!@)([^}]*)\}\s*(- )?/, '`$1` ').replace(/^\s*- /, '');
    return tag ? [{ tag, text: summaryOf(typed) ?? '' }] : [];
  });
  const described = tagged.find(([, name]) => name === 'description' || name === 'summary')?.[2];
  const summary = summaryOf(lead) ?? summaryOf(described ?? '');
  if (summary === undefined && contracts.length === 0) return undefined;
  return { ...(summary && { summary }), ...(contracts.length > 0 && { contracts }) };
}
