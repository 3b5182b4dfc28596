/** Times `ctx` against other tools on any checkout. It writes documents there, and removes them. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CTX, ctx, graphOf, isScript } from '../product';
import { measure } from './measure';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' } },
});
const [root] = positionals;
if (root === undefined) {
  console.error('Usage: npm run bench -- <checkout> [--rounds 3]');
  process.exit(2);
}

const scripts = graphOf(root)
  .files.map(({ path }) => path)
  .filter(isScript);
const scratch = mkdtempSync(join(tmpdir(), 'ctx-bench-'));
writeFileSync(join(scratch, 'files.json'), JSON.stringify(scripts));

const index = [process.execPath, CTX, 'index'];
const results = measure(
  root,
  [
    {
      name: 'madge',
      command: [
        process.execPath,
        join(import.meta.dirname, 'run-madge.js'),
        join(scratch, 'files.json'),
      ],
    },
    { name: 'ctx index, no cache', command: index, prepare: () => ctx(root, 'clean') },
    { name: 'ctx index, nothing changed', command: index },
  ],
  Number(values.rounds),
);
ctx(root, 'clean');
rmSync(scratch, { recursive: true });

console.log(`${scripts.length} scripts, median of ${values.rounds} rounds`);
for (const { name, seconds } of results) {
  const ratio = (results[0]?.seconds ?? NaN) / seconds;
  console.log(
    `${name.padEnd(30)}${seconds.toFixed(2).padStart(7)} s${ratio.toFixed(1).padStart(7)}x madge's speed`,
  );
}
