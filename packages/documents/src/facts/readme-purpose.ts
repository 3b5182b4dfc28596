/** Finds the sentence of a README that says what the project is, past badges, links and notices. */

import { parseBlocks } from '@ctxgraph/knowledge';
import { firstSentence } from '@ctxgraph/workspace';
import type { Token } from 'markdown-it';

/** A purpose comes before the first section, so the rest need not be parsed. */
const OPENING = 3000;
const INTRODUCTION = /^(about|overview|introduction|description)$/i;
/** A README that opens with one of these sections has no title and no introduction. */
const HOW_TO = /^(getting started|usage|install(ation)?|set ?up|develop(ment|ing))$/i;

const PREREQUISITE =
  /^(requires|(requirements?|prerequisites?):|make sure|before you|you('ll| will)? (need|must|should)|(node(\.?js)?|npm|pnpm|yarn|bun|python) *(v|>=?|version )?\d)|^this \w+ (requires|needs)\b|\b(is|are) required\.?$|must be installed/i;
const NOTICE =
  /^(⚠|(note|warning|important)[:!]|note that\b|by default\b|this feature\b|this \w+ is (still )?(experimental|in beta|a work in progress))/i;
const CREDIT = /^(created|made|written|maintained) by\b|^(\w+ )?(thanks|props|kudos) to\b/i;
/** A row of a table, or a field such as `License: MIT`. */
const FIELD = /^\||^\S+( \S+)?:( \S+)?$/;
/** A greeting, a slogan, the lead-in to a list or a code block, or a command to run. */
const NOT_A_STATEMENT =
  /^welcome to\b|[:!?]$|^(\S+ ){0,6}`(npm|npx|pnpm|yarn|bun|nx|ng|cargo|make|docker) /i;

const URL = /\b(https?:\/\/|www\.)\S+/g;
/** Stands for a link while a sentence is judged. */
const LINK = '\uE000';
const LABELLED_LINK = /^(\S+ ){0,5}\S*(:|→|👉|->) *\uE000\W*$|\uE000 *[|·•]|[|·•] *\uE000/u;
const REFERRAL =
  /^\W*(please )?(see|visit|refer to|check out|go to|(read|learn|find out) more|read the|for (more|full|details))\b|^(\S+ ){0,3}(docs|documentation) (is|are|can be|lives?|at)\b/i;

export function purposeIn(readme: string): string | undefined {
  const { tokens, childrenOf } = parseBlocks(openingOf(readme));
  let [headings, listDepth] = [0, 0];
  for (const [index, { type, nesting }] of tokens.entries()) {
    if (type.includes('_list_')) listDepth += nesting;
    if (type === 'heading_open') {
      const title = plain(childrenOf(tokens[index + 1])).trim();
      if (++headings > 1 ? !INTRODUCTION.test(title) : HOW_TO.test(title)) return undefined;
    }
    if (type !== 'paragraph_open' || listDepth > 0) continue;
    const sentence = ownSentence(childrenOf(tokens[index + 1]));
    if (
      sentence === undefined ||
      [FIELD, NOTICE, PREREQUISITE, CREDIT].some((aside) => aside.test(sentence))
    )
      continue;
    return NOT_A_STATEMENT.test(sentence) ? undefined : sentence;
  }
  return undefined;
}

/** The first sentence of a manifest's description. `npm init` copies a README's first line there, markup and all. */
export function sentenceOfField(description: string): string | undefined {
  if (!/\][([]|\*\*|\b_\w.*_\b|\*\w.*\*|^\s*[#>]|<\/\w+>|<(img|p|br|div|h\d|a)\b/.test(description))
    return isPointer(description) ? undefined : firstSentence(description);
  const { tokens, childrenOf } = parseBlocks(
    withoutBadges(description).replace(
      /<\/?(p|div|h\d|a|b|i|em|strong|img|br|span|code|picture|source)\b[^>]*(>|$)/g,
      (tag) => (tag.startsWith('<br') ? ' ' : ''),
    ),
    false,
  );
  const inline = tokens.filter(({ type }) => type === 'inline').flatMap(childrenOf);
  return HOW_TO.test(plain(inline)) ? undefined : ownSentence(inline);
}

function openingOf(readme: string): string {
  const text = withoutBadges(
    readme
      .replace(/\r\n?/g, '\n')
      .replace(/^---\n[^]*?\n---\n/, '')
      .replace(/<!-- ctx:begin -->[^]*<!-- ctx:end -->/, '')
      .slice(0, OPENING * 4),
  ).replace(/^> *(\[!\w+\]|\*\*(note|warning)).*(\n>.*)*/gim, '');
  // Whole lines only, since half a link reads as text.
  const end = text.indexOf('\n', OPENING);
  // The definitions of links stand at the end, which is not parsed.
  return (end < 0 ? text : text.slice(0, end)).replace(
    /(?<![\w`])(\[[^[\]\n]+\])\[[^[\]\n]*\]/g,
    '$1(#)',
  );
}

/** Removes images with the links around them, also where a reference is undefined or the text is cut short. */
function withoutBadges(markdown: string): string {
  const target = String.raw`(?:\([^)\n]{0,500}(?:\)|$)|\[[^\]\n]{0,200}\])?`;
  const image = String.raw`!\[[^\]\n]{0,200}\]${target}`;
  return markdown.replace(new RegExp(String.raw`\[${image}(?:\]${target}|$)|${image}`, 'g'), '');
}

/** The first sentence of a paragraph, unless it only leads elsewhere. */
function ownSentence(inline: Token[]): string | undefined {
  const lineEnd = inline.findIndex(({ type }) => type.endsWith('break'));
  const firstLine = lineEnd < 0 ? '' : withLinksMarked(inline.slice(0, lineEnd));
  if (LABELLED_LINK.test(firstLine)) return ownSentence(inline.slice(lineEnd + 1));
  return isPointer(withLinksMarked(inline)) ? undefined : firstSentence(plain(inline));
}

/** Whether a text has no words beside its links, or only words that introduce them. */
function isPointer(text: string): boolean {
  const sentence = firstSentence(text.replace(URL, LINK)) ?? '';
  if (!/\p{L}/u.test(sentence)) return true;
  return sentence.includes(LINK) && (LABELLED_LINK.test(sentence) || REFERRAL.test(sentence));
}

function withLinksMarked(inline: Token[]): string {
  let isInLink = false;
  return inline
    .map((token) => {
      const tag = token.type === 'html_inline' ? /^<\/?a\b/i.exec(token.content)?.[0] : undefined;
      if (tag === undefined && !token.type.startsWith('link_'))
        return isInLink ? '' : plain([token]);
      isInLink = tag === undefined ? token.nesting > 0 : !tag.includes('/');
      return isInLink ? LINK : '';
    })
    .join('');
}

function plain(inline: Token[]): string {
  return inline
    .map(({ type, content }) => {
      if (type === 'code_inline') return `\`${content}\``;
      if (type.endsWith('break')) return ' ';
      return type === 'text' ? content.replace(/\*\*|(?<!\S):[a-z][a-z_]+:(?!\S)/g, '') : '';
    })
    .join('');
}
