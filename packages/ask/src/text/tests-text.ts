import { count } from '@ctxgraph/documents';
import type { Tests } from '../select-tests';

const SHOWN = 40;

export function testsText({ targets, commands, notes }: Tests): string {
  const tests = [...new Set(targets.flatMap((target) => target.tests))];
  const listed = tests.slice(0, SHOWN);
  if (tests.length > SHOWN) listed.push(`${tests.length - SHOWN} more, which --json lists`);
  const section = (heading: string, lines: string[]): string =>
    lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)].join('\n') : '';
  return [
    [...new Set([...targets.flatMap((target) => target.notes), ...notes])].join('\n'),
    section(`${count(tests.length, 'test file')}, nearest first:`, listed),
    section('From the workspace root:', commands),
  ]
    .filter(Boolean)
    .join('\n\n');
}
