/**
 * Markdown that holds text from the repository. Whatever could mean something to a renderer, to
 * Prettier or to an agent's `@` imports goes into a code span, which all of them leave alone.
 */

import { relativePath } from '@ctxgraph/workspace';

export function code(value: string): string {
  if (/^[\w@./#-]+$/.test(value)) return `\`${value}\``;
  const content = withoutComments(value.replace(/[\p{Cc}\u2028\u2029]+/gu, ' '));
  const runs = new Set(content.match(/`+/g)?.map((run) => run.length));
  let length = 1;
  while (runs.has(length)) length++;
  const padding = /^`|`$/.test(content) ? ' ' : '';
  return `${'`'.repeat(length)}${padding}${content}${padding}${'`'.repeat(length)}`;
}

const MEANINGFUL = /[@<>*_[\]\\~|{}$]|&[\w#]+;/;
const PLAIN_PROSE = /^[a-z][a-z\d.,;:()'"/-]*( [a-z\d.,;:()'"/-]+)*$/i;
const STARTS_BLOCK = /^([-+=#:]+|\d+[.)])$/;

/** One line of prose. Its own code spans are kept, and a stray backtick is dropped. */
export function text(value: string): string {
  if (PLAIN_PROSE.test(value)) return value;
  const line = value.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  const words = line.match(/(?:`[^`]+`|\S)+/g) ?? [];
  return words
    .map((word, index) => (index === 0 && STARTS_BLOCK.test(word) ? code(word) : inertWord(word)))
    .filter(Boolean)
    .join(' ');
}

function inertWord(word: string): string {
  const [, before = '', span, after = ''] = /^([^`]*)`([^`]+)`([^`]*)$/.exec(word) ?? [];
  if (span?.trim() && !MEANINGFUL.test(before + after)) return before + code(span.trim()) + after;

  const bare = word.replaceAll('`', '').trim();
  if (!MEANINGFUL.test(bare)) return bare;
  const [, opening = '', core = '', closing = ''] = /^([("']*)(.*?)([.,;:!?"']*)$/.exec(bare) ?? [];
  const isWrapped = core.endsWith(')') && !core.includes('(');
  return isWrapped
    ? `${opening}${code(core.slice(0, -1))})${closing}`
    : `${opening}${code(core)}${closing}`;
}

/** Some agents strip HTML comments without looking at code spans. */
function withoutComments(value: string): string {
  return value.replaceAll('<!--', '<! --').replaceAll('-->', '-- >');
}

/** Prose that ends like a sentence. */
export function sentence(value: string): string {
  const line = text(value.replace(/\s*[:,;]\s*$/, ''));
  return line === '' || /[.!?…。！？]$/.test(line) ? line : `${line}.`;
}

/** @param label Markdown. */
export function link(label: string, fromFolder: string, path: string): string {
  const target = relativePath(fromFolder, path).replace(
    /[^\w./\-\u0080-\uffff]|\s/g,
    (character) =>
      character < '\u0080'
        ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
        : encodeURIComponent(character),
  );
  return `[${label}](${target})`;
}

/** The first items of a list, and how many more there are. */
export function capped(
  items: string[],
  limit: number,
  show = (item: string): string => item,
): string {
  // "and 1 more" is no shorter than the item.
  if (items.length <= limit + 1) return items.map(show).join(', ');
  return `${items.slice(0, limit).map(show).join(', ')} and ${items.length - limit} more`;
}

/** The same without the count, which would move with every import. */
export function some(
  items: string[],
  limit: number,
  show = (item: string): string => item,
): string {
  return items.length <= limit + 1
    ? items.map(show).join(', ')
    : `${items.slice(0, limit).map(show).join(', ')} and more`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function mermaidLabel(name: string): string {
  return name.replace(/[^\p{L}\p{N} @/._-]/gu, (character) => `#${character.codePointAt(0)};`);
}
