import { parseArgs } from 'node:util';
import { compare } from './compare';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { under: { type: 'string', default: '' }, list: { type: 'boolean' } },
});
const [checkout] = positionals;
if (checkout === undefined) {
  console.error('Usage: npm run compare -- <checkout> [--under packages/] [--list]');
  process.exit(2);
}

for (const [name, { expected, missing, extra }] of Object.entries(
  await compare(checkout, values.under),
)) {
  const percent = (count: number): string => `${((100 * count) / expected).toFixed(2)}%`;
  const found = `${expected - missing.length} of ${expected} found (${percent(expected - missing.length)})`;
  // madge leaves out imports of packages by name, so more than it finds is no fault.
  const isComplete = name.startsWith('compiler');
  console.log(
    `${name}: ${found}${isComplete ? `, ${extra.length} extra (${percent(extra.length)})` : ''}`,
  );
  if (!values.list) continue;
  for (const fact of missing) console.log(`  missing ${fact}`);
  for (const fact of isComplete ? extra : []) console.log(`  extra   ${fact}`);
}
