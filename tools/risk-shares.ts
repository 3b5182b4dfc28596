/** Counts how a checkout's source files are rated, and draws negative statements to check against the code. */

import { createHash } from 'node:crypto';
import { parseArgs } from 'node:util';
import { isCode } from '@ctxgraph/graph';
import { compareText } from '@ctxgraph/workspace';
import { graphOf } from './product';

const {
  positionals: [checkout],
  values,
} = parseArgs({
  allowPositionals: true,
  options: { draw: { type: 'string', default: '0' }, seed: { type: 'string', default: '1' } },
});
if (checkout === undefined) {
  console.error('Usage: npm run risk -- <checkout> [--draw 30] [--seed 1]');
  process.exit(2);
}

const { files, unresolved } = graphOf(checkout);
// Other languages are not parsed, and are always `unknown`.
const sources = files.filter(({ kind, path }) => kind === 'source' && isCode(path));
const paths = new Set(sources.map(({ path }) => path));
const imported = new Set(files.flatMap(({ imports }) => imports));
const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}%`;

const levels = ['high', 'medium', 'low', 'unknown'].map(
  (level) =>
    `${level} ${percent(sources.filter(({ risk }) => risk === level).length, sources.length)}`,
);
const lost = unresolved.filter(
  ({ file, reason }) => paths.has(file) && (reason === 'missing' || reason === 'no-source'),
).length;
const found = sources.reduce((sum, { imports }) => sum + imports.length, 0);
console.log(
  `${sources.length} source files: ${levels.join(', ')}; ${sources.filter(({ entry }) => entry).length} entry points.`,
);
console.log(
  `${sources.filter(({ risk, path }) => risk === 'low' && !imported.has(path)).length} are low and unimported. ${percent(lost, lost + found)} of their imports into the workspace are not found.`,
);

const statements = sources.flatMap(({ path, risk, reasons }) => [
  ...(risk === 'low' ? [`low: ${path}`] : []),
  ...(reasons.includes('no test reaches it') ? [`untested: ${path}`] : []),
  ...(imported.has(path) ? [] : [`unimported: ${path}`]),
]);
const lot = (statement: string): string =>
  createHash('sha1')
    .update(values.seed + statement)
    .digest('hex');
for (const statement of statements
  .sort((a, b) => compareText(lot(a), lot(b)))
  .slice(0, Number(values.draw)))
  console.log(statement);
