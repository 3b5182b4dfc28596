/** Holds `ctx tests` against a record of which source files each test really ran. */

import { readFileSync } from 'node:fs';
import type { Tests } from '@ctxgraph/ask';
import { ctx } from '../product';

const [checkout, record, ...flags] = process.argv.slice(2);
if (checkout === undefined || record === undefined) {
  console.error('Usage: npm run compare:tests -- <checkout> <record.json> [--wide]');
  console.error(
    'The record maps the path of each test to the source files in which it ran a function.',
  );
  process.exit(2);
}

const executed = JSON.parse(readFileSync(record, 'utf8')) as Record<string, string[]>;
const pairs = Object.entries(executed).flatMap(([test, files]) =>
  files.map((file) => `${test} -> ${file}`),
);
const sources = [...new Set(Object.values(executed).flat())];
const { targets } = JSON.parse(
  ctx(checkout, 'tests', '--json', ...flags, '--', ...sources),
) as Tests;
const selected = new Set(
  targets.flatMap(({ target, tests }) =>
    tests.filter((test) => test in executed).map((test) => `${test} -> ${target}`),
  ),
);

const missed = pairs.filter((pair) => !selected.has(pair));
for (const pair of missed) console.log(`missed ${pair}`);
console.log(
  `${Object.keys(executed).length} tests, ${sources.length} source files, ${pairs.length} executed pairs`,
);
console.log(`${pairs.length - missed.length} found; ${selected.size} pairs selected`);
