/** Replays real dependency updates: is every project named that the package manager says they change? */

import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import type { Impact, Tests } from '@ctxgraph/ask';
import { at, exists, git, tryGit } from '@ctxgraph/workspace';
import { ctx, graphOf } from '../product';
import { LISTERS, treesIn } from './trees';

const { positionals: checkouts, values } = parseArgs({
  allowPositionals: true,
  options: {
    updates: { type: 'string', default: '7' },
    pnpm: { type: 'string' },
    npm: { type: 'string' },
    yarn: { type: 'string' },
  },
});
if (checkouts.length === 0) {
  console.error(
    'Usage: npm run replay:updates -- <checkout>... [--updates 7] [--pnpm|--npm|--yarn <program>]',
  );
  process.exit(2);
}

/** A commit that changes anything else is more than an update. */
const FOR_PACKAGES =
  /(^|\/)(package(-lock)?\.json|pnpm-(lock|workspace)\.yaml|yarn\.lock)$|\.patch$|^\.changeset\//;

interface Result {
  /** How many projects the package manager says are changed. */
  affected: number;
  /** Those of them that `impact` does not name. */
  missed: string[];
  /** Those of them that have tests, of which none is selected. */
  untested: string[];
  selected: number;
  total: number;
}

const results = checkouts.flatMap((checkout) => {
  const copy = realpathSync(mkdtempSync(join(tmpdir(), 'ctx-updates-')));
  try {
    git(checkout, 'clone', '--quiet', '--shared', '--no-checkout', '.', copy);
    const own = replay(checkout, copy);
    console.log(`${checkout}: ${summary(own)}\n`);
    return own;
  } finally {
    rmSync(copy, { recursive: true });
  }
});
console.log(summary(results));
if (results.some(({ missed }) => missed.length > 0)) process.exitCode = 1;

function replay(checkout: string, copy: string): Result[] {
  const lockfile = (Object.keys(LISTERS) as (keyof typeof LISTERS)[]).find((name) =>
    exists(join(checkout, name)),
  );
  if (lockfile === undefined) throw new Error(`${checkout} has no lockfile of npm, pnpm or Yarn.`);
  const program = values[LISTERS[lockfile].command as 'npm' | 'pnpm' | 'yarn'];
  const format = [
    '--no-merges',
    '--no-renames',
    '--full-diff',
    '--name-only',
    '--format=%x01%h %s',
  ];
  const log = git(checkout, 'log', '-500', ...format, '--', lockfile).toString();
  const own: Result[] = [];
  for (const entry of log.split('\x01').slice(1)) {
    if (own.length === Number(values.updates)) break;
    const [title = '', ...paths] = entry.split('\n').filter(Boolean);
    if (!paths.every((path) => FOR_PACKAGES.test(path))) continue;
    const commit = at(title.split(' '), 0);
    const [before, after] = [`${commit}~`, commit].map((revision) => {
      checkOut(copy, revision);
      return treesIn(copy, lockfile, program);
    });
    const folders = [...(after ?? [])]
      .filter(([folder, tree]) => !isDeepStrictEqual(tree, before?.get(folder)))
      .map(([folder]) => folder);
    // A release changes only the workspace's own versions.
    if (folders.length === 0) continue;
    const result = judge(copy, paths, folders);
    console.log(
      `${title.slice(0, 80)}\n  ${result.selected} of ${result.total} tests; projects: ${result.affected} changed, ${result.untested.length} with tests of which none is selected, missed: ${result.missed.join(', ') || 'none'}`,
    );
    own.push(result);
  }
  if (own.length === 0) throw new Error(`No commit of ${checkout} only updates dependencies.`);
  return own;
}

function checkOut(copy: string, revision: string): void {
  git(copy, 'update-ref', '--no-deref', 'HEAD', revision);
  git(copy, 'read-tree', '--reset', 'HEAD');
  // A mirror may lack its largest files, which hold no source.
  tryGit(copy, 'checkout-index', '--all', '--force', '--index');
  git(copy, 'clean', '--force', '-d', '--quiet');
}

function judge(copy: string, paths: string[], folders: string[]): Result {
  const { projects, files } = graphOf(copy);
  const isOfCommit = ({ target }: { target: string }): boolean => paths.includes(target);
  const impact = JSON.parse(ctx(copy, 'impact', '--base', 'HEAD~', '--json')) as Impact;
  const tests = JSON.parse(ctx(copy, 'tests', '--base', 'HEAD~', '--json')) as Tests;
  const named = new Set(impact.targets.filter(isOfCommit).flatMap((target) => target.projects));
  const selected = new Set(tests.targets.filter(isOfCommit).flatMap((target) => target.tests));
  const all = files.filter(({ kind, path }) => kind === 'test' || selected.has(path));
  const affected = projects.filter(({ root }) => folders.includes(root)).map(({ name }) => name);
  return {
    affected: affected.length,
    missed: affected.filter((name) => !named.has(name)),
    untested: affected.filter((name) => {
      const own = all.filter(({ project }) => project === name);
      return own.length > 0 && !own.some(({ path }) => selected.has(path));
    }),
    selected: selected.size,
    total: all.length,
  };
}

function summary(all: Result[]): string {
  const shares = all.map(({ selected, total }) => selected / (total || 1)).sort((a, b) => a - b);
  const median = (at(shares, (shares.length - 1) >> 1) + at(shares, shares.length >> 1)) / 2;
  const sum = (of: (result: Result) => number): number =>
    all.reduce((total, result) => total + of(result), 0);
  const affected = sum((result) => result.affected);
  return `${all.length} updates; ${affected - sum(({ missed }) => missed.length)} of ${affected} projects named, ${sum(({ untested }) => untested.length)} with no test selected; median share of tests ${(100 * median).toFixed(1)}%.`;
}
