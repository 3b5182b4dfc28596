/** One finding for each pair of packages, however many imports there are between them. */

import { count } from '@ctxgraph/documents';
import { at, groupBy } from '@ctxgraph/workspace';
import type { Finding } from './reading/finding';

/** When so many packages do the same, it is a habit of the repository, with one cause. */
const HABIT = 10;

export function foldPairs(findings: Finding[]): Finding[] {
  const pairs = fold(findings, ({ rule, pair, subject }) => [rule, pair, subject], 2, 'file');
  return fold(pairs, ({ rule, subject }) => [rule, subject], HABIT, 'package');
}

function fold(
  findings: Finding[],
  keyOf: (finding: Finding) => unknown[],
  least: number,
  noun: string,
): Finding[] {
  const groups = groupBy(findings, (finding) =>
    finding.pair === undefined ? finding : JSON.stringify(keyOf(finding)),
  );
  return [...groups.values()].flatMap((group) => {
    const places = [...groupBy(group, ({ file }) => file).values()].map((own) => at(own, 0));
    if (places.length < least) return places;
    const first = at(places, 0);
    const message = first.message.replace(/ The same goes for .*/, '');
    return {
      ...first,
      message: `${message} The same goes for ${count(places.length - 1, `more ${noun}`)}.`,
    };
  });
}
