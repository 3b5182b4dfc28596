/** Replays history: when a commit changed source and tests, would one of those tests have been offered? */

import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import type { Tests } from '@ctxgraph/ask';
import { at, got } from '@ctxgraph/workspace';
import { ctx, graphOf, isScript } from './product';

const {
  positionals: [checkout],
  values,
} = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: 'string', default: '150' },
    depth: { type: 'string', default: '3000' },
    list: { type: 'boolean' },
  },
});
if (checkout === undefined) {
  console.error(
    'Usage: npm run replay:tests -- <checkout> [--commits 150] [--depth 3000] [--list]',
  );
  process.exit(2);
}

// History only poses the questions. All are answered from today's files, so those must still exist.
const kinds = new Map(graphOf(checkout).files.map(({ path, kind }) => [path, kind]));
const isCode = (path: string): boolean => isScript(path) || /\.(vue|svelte|astro)$/.test(path);
const log = execFileSync(
  'git',
  ['log', `-${values.depth}`, '--no-merges', '--no-renames', '--name-only', '--format=%x01%h'],
  { cwd: checkout, encoding: 'utf8', maxBuffer: Infinity },
);
const commits = log
  .split('\x01')
  .map((entry) => {
    const [hash, ...paths] = entry.split('\n').filter(Boolean);
    const of = (kind: string): string[] =>
      paths.filter((path) => kinds.get(path) === kind && isCode(path));
    return { hash, sources: of('source'), tests: of('test') };
  })
  .filter(
    ({ sources, tests }) =>
      sources.length >= 1 && sources.length <= 4 && tests.length >= 1 && tests.length <= 3,
  )
  .slice(0, Number(values.commits));
if (commits.length === 0)
  throw new Error(`No commit of ${checkout} changed both source and tests.`);

const sources = [...new Set(commits.flatMap((commit) => commit.sources))];
const { targets } = JSON.parse(ctx(checkout, 'tests', '--json', '--', ...sources)) as Tests;
const answers = new Map(targets.map((answer) => [answer.target, answer]));
const total = [...kinds.values()].filter((kind) => kind === 'test').length;

const results = commits.map((commit) => {
  const own = commit.sources.map((path) => got(answers, path));
  const sure = new Set(own.flatMap(({ tests }) => tests));
  const offered = new Set([
    ...sure,
    ...own.flatMap(({ suites }) => suites.flatMap(({ tests }) => tests)),
  ]);
  const first = own.flatMap(({ tests, suites }) => [
    ...tests.slice(0, 10),
    ...suites.flatMap((suite) => suite.tests.slice(0, 10)),
  ]);
  const isOffered = commit.tests.some((test) => offered.has(test));
  if (!isOffered && values.list)
    console.log(`${commit.hash}\n  ${commit.sources.join(' ')}\n  ${commit.tests.join(' ')}`);
  return {
    isOffered,
    isSure: commit.tests.some((test) => sure.has(test)),
    isEarly: commit.tests.some((test) => first.includes(test)),
    sure: sure.size,
    offered: offered.size,
  };
});

const share = (sizes: number[]): string =>
  `${(
    (100 *
      at(
        sizes.sort((a, b) => a - b),
        sizes.length >> 1,
      )) /
    total
  ).toFixed(1)}%`;
const having = (key: 'isOffered' | 'isSure' | 'isEarly'): number =>
  results.filter((result) => result[key]).length;
console.log(
  `${having('isOffered')} of ${commits.length} offered: ${having('isSure')} under tests, ${having('isEarly')} among the first ten of a list.`,
);
console.log(
  `Median share of ${total} tests: ${share(results.map(({ offered }) => offered))} offered, ${share(results.map(({ sure }) => sure))} under tests.`,
);
