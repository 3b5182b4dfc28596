/** The sentence that a comment opens with, in any language. */

import { firstSentence } from '@ctxgraph/workspace';

export const LICENCE =
  /copyright|licen[sc]e|\(c\)|©|SPDX|all rights reserved|@preserve|permission is hereby granted|proprietary and confidential/i;
const DIRECTIVE =
  /^(eslint|oxlint|biome-|prettier-|tslint|stylelint-|js[hl]int|deno-(lint|fmt)-|dprint-|noinspection|cspell:|spell-?checker:|istanbul|[cv]8 ignore|globals? |@|#|\/|(all )?credits? (for|to|goes)\b|todo\b|fixme\b|note\b|see\b|https?:)/i;
/** Who wrote a file and when, or a link to elsewhere. */
const PROVENANCE =
  /^(created (by|on)\b|(file(name)?|path|authors?|date|created|version|source|ref):)|^\w+\.? \d\d?(st|nd|rd|th)?,? \d{4}\.?$|: https?:\S+$|^(\S+ ){1,2}https?:\S+$/i;
const STATEMENT =
  /[;{}=]|^(import|export|const) |^((await|return|new|function|async function) )?[\w$.]+\(.*[(,)]$|^<\w.*>$|^['"]use /;
/** Editors wrap comments no earlier than at this column. */
const NARROWEST = 66;

/** Three words and no statement: commented-out code and bare file names are no descriptions. */
export function isProse(summary: string): boolean {
  return (
    /^\S+ \S+ \S/.test(summary) &&
    ![STATEMENT, DIRECTIVE, PROVENANCE].some((debris) => debris.test(summary))
  );
}

/** The first sentence of the first paragraph, with links and emphasis reduced to their text. */
export function summaryOf(body: string): string | undefined {
  const [paragraph = ''] = body
    .replace(/^\s*([-=*#/~_]{3,}|#+ .*)\s*$/gm, '')
    .replace(/^[-=*#~_]{3,} | [-=*#~_]{3,}$|^ ?!:? /gm, '')
    .trim()
    .split(/\n\s*(?:\n|[-*] |\d+\. |@\w)/);
  if (paragraph.startsWith('@')) return undefined;
  const sentence = firstSentence(
    titleOf(paragraph)
      .replace(
        /\{@(?:link\w*|code)\s+([^\s|}]+)[\s|]*([^}]*)\}/g,
        (_, target: string, label: string) => (label === '' ? `\`${target}\`` : label),
      )
      .replace(/\[([^\]]+)\]\([^)]*\)/g, '$1')
      .replace(/(?<!\S)\*\*(\S[^*]*)\*\*/g, '$1'),
  );
  // A sentence that leads into a list says nothing without it.
  return sentence?.endsWith(':') ? undefined : sentence;
}

/** The first line alone if it is a title without a full stop: it ends early, and a sentence follows. */
function titleOf(paragraph: string): string {
  const [first = '', second = ''] = paragraph.split('\n', 2).map((line) => line.trim());
  const next = /^(?:[A-Z][a-z]+|A) (?=[a-z`])/.exec(second)?.[0];
  const isTitle =
    next !== undefined &&
    first.length + next.length <= NARROWEST &&
    !/([,:(-]|\b(an?|the|of|for|to|in|on|by|with|from|and|or|is|are))$/.test(first);
  return isTitle ? first : paragraph;
}
