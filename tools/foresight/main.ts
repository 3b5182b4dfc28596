/**
 * Does ctx foresee what a repository's authors did next? It is asked 1,000 commits before the tip,
 * and judged on the commits since, beside the guess that needs no tool.
 *
 *     npm run foresight -- <checkout>… [--commits 1000] [--ctx <another build's ctx.js>]
 */

import { rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { temporaryFolder } from '@ctxgraph/workspace';
import { Answers } from './answers';
import { judge, mean, type Figures } from './judge';
import { checkOutPast } from './past';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: 'string', default: '1000' },
    ctx: { type: 'string', default: join(import.meta.dirname, '../../dist/ctx.js') },
  },
});
if (positionals.length === 0) throw new Error('Name one or more checkouts with their history.');

const results = positionals.map((checkout): [string, Figures] => {
  const folder = temporaryFolder('foresight');
  try {
    const edits = checkOutPast(resolve(checkout), Number(values.commits), folder);
    return [basename(resolve(checkout)), judge(new Answers(resolve(values.ctx), folder), edits)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
});

const rounded = (value: number): number => Math.round(value * 1000) / 1000;
const rows = Object.keys(results[0]?.[1] ?? {}).map((figure) => {
  const cells = results.map(([name, figures]): [string, number] => [name, figures[figure] ?? NaN]);
  // A repository of one project has no edit that crosses into another.
  const known = cells.filter(([, value]) => !Number.isNaN(value));
  cells.push(['mean', mean(known, ([, value]) => value)]);
  return [figure, Object.fromEntries(cells.map(([name, value]) => [name, rounded(value)]))];
});
console.table(Object.fromEntries(rows));
