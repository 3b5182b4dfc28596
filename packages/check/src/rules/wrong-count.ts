/** "These 5 packages" above a list or table of 4. */

import type { Token } from 'markdown-it';
import type { Finding } from '../reading/finding';
import type { InstructionFile } from '../reading/instruction-files';

const WORDS = 'two three four five six seven eight nine ten eleven twelve'.split(' ');
const NUMBER = `\\d{1,2}|${WORDS.join('|')}`;
const CLAIM = new RegExp(
  `(?:^|\\b(?:these|following|the|are|all|has|have|contains?|into|of|with|uses?|provides?|supports?) )(${NUMBER}) ((?:[\\w-]+ ){0,2}?[\\w-]+s)\\b`,
  'i',
);
/** Then the number is a measure, or the list is only a part. */
const NOT_A_TOTAL =
  /\b(at (least|most)|up to|than|about|around|over|or (more|fewer|less)|includ\w+|among|such as|e\.g|examples?|most|each|every|per|first|last|between|if|when|seconds|minutes|hours|days|weeks|months|years|lines|spaces|characters|words|times|bytes)\b/i;

export function wrongCounts({ path, tokens }: InstructionFile): Finding[] {
  return tokens.flatMap((token, index): Finding[] => {
    const items =
      token.type === 'inline' && token.level === 1 ? itemsAt(tokens, index + 2) : undefined;
    if (!items) return [];
    const sentence =
      token.content
        .replace(/`[^`]*`/g, 'code')
        .replace(/[*_]/g, '')
        .replace(/\s+/g, ' ')
        .split(/(?<=[.!?]) /)
        .at(-1) ?? '';
    const [claim, number = '', noun = ''] = CLAIM.exec(sentence) ?? [];
    const leadsIn =
      sentence.endsWith(':') ||
      tokens[index - 1]?.type === 'heading_open' ||
      /^(these|following) /i.test(claim ?? '');
    const hasOneNumber =
      sentence.match(new RegExp(`\\b(\\d+|one|${WORDS.join('|')})\\b`, 'gi'))?.length === 1;
    // Whatever else follows the noun may be what the list is about.
    const isNear =
      sentence
        .slice(sentence.indexOf(claim ?? '') + (claim ?? '').length)
        .trim()
        .split(' ').length <= 6;
    if (claim === undefined || !leadsIn || !hasOneNumber || !isNear || NOT_A_TOTAL.test(sentence))
      return [];

    const stated = Number(number) || WORDS.indexOf(number.toLowerCase()) + 2;
    // One item may name several, and a table may have one column for each.
    const names = items.rows.reduce(
      (sum, row) =>
        sum +
        (/^[^:–—]*/.exec(row)?.[0] ?? '').split(
          /`\s*(?:,|and|\/|&)\s*`|\*\*\s*(?:,|and|\/|&)\s*\*\*/,
        ).length,
      0,
    );
    const isOpen = items.rows.some((row) => /^(\.\.\.|…|etc|and more)/i.test(row));
    if (isOpen || [items.rows.length, names, items.columns, items.columns - 1].includes(stated))
      return [];
    const message = `It says ${number} ${noun}, and ${items.rows.length} follow.`;
    return [
      {
        rule: 'wrong-count',
        severity: 'error',
        file: path,
        line: (token.map?.[0] ?? 0) + 1,
        message,
        fix: 'Correct the number, or drop it.',
        subject: noun,
      },
    ];
  });
}

/** The first text of each item or row of the list or table that opens at an index. */
function itemsAt(tokens: Token[], index: number): { rows: string[]; columns: number } | undefined {
  const opening = tokens[index];
  if (!opening || !/^(bullet_list|ordered_list|table)_open$/.test(opening.type)) return undefined;
  const end = tokens.findIndex(
    ({ level, nesting }, at) => at > index && level === opening.level && nesting === -1,
  );
  // A fence between numbered steps splits one list into several.
  if (opening.type === 'ordered_list_open' && tokens[end + 1]?.type === 'fence') return undefined;
  const inside = tokens.slice(index, end);
  const rows = inside.flatMap(({ type, level }, at) =>
    type === 'tr_open' || (type === 'list_item_open' && level === opening.level + 1)
      ? (inside[at + 2]?.content ?? '')
      : [],
  );
  return opening.type === 'table_open'
    ? { rows: rows.slice(1), columns: inside.filter(({ type }) => type === 'th_open').length }
    : { rows, columns: 0 };
}
