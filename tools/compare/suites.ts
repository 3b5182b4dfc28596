/** Holds the suites that `ctx` finds against their runners' own lists, in an installed checkout. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative } from 'node:path';
import { buildGraph, createNxGraph, findNx, isTypeTest, type SuiteStart } from '@ctxgraph/graph';
import { at, foldersUp, readWorkspace } from '@ctxgraph/workspace';

interface Listing {
  args: (file: string) => string[];
  /** Absolute paths. */
  read: (printed: string, file: string) => string[];
}

const LISTINGS: Record<string, Listing> = {
  Vitest: {
    args: (file) => ['list', '--filesOnly', `--json=${file}`],
    read: (_, file) =>
      (JSON.parse(readFileSync(file, 'utf8')) as { file: string }[]).map((entry) => entry.file),
  },
  Jest: {
    args: () => ['--listTests'],
    read: (printed) => printed.split('\n').filter((line) => line.startsWith('/')),
  },
  Mocha: {
    args: (file) => ['--dry-run', '--reporter=json', `--reporter-option=output=${file}`],
    read: (_, file) =>
      (JSON.parse(readFileSync(file, 'utf8')) as { tests: { file: string }[] }).tests.map(
        (test) => test.file,
      ),
  },
  Playwright: {
    args: () => ['--list', '--reporter=json'],
    read(_, file) {
      const { config, suites } = JSON.parse(readFileSync(file, 'utf8')) as {
        config: { rootDir: string };
        suites: { file: string }[];
      };
      return suites.map((suite) => join(config.rootDir, suite.file));
    },
  },
};

const [checkout] = process.argv.slice(2);
if (checkout === undefined) {
  console.error('Usage: npm run compare:suites -- <installed checkout>');
  process.exit(2);
}

function listed(
  root: string,
  { cwd, direct }: SuiteStart,
  listing: Listing,
  scratch: string,
): string[] | string {
  if (!direct) return 'only a shell can start it';
  const file = join(mkdtempSync(join(scratch, 'list-')), 'list.json');
  const words = [...direct.start, ...listing.args(file), ...direct.args].filter(
    (word) => word !== 'run',
  );
  const binaries = [...foldersUp(cwd)].map((folder) => join(root, folder, 'node_modules/.bin'));
  const { status, stdout, stderr, error } = spawnSync(at(words, 0), words.slice(1), {
    cwd: join(root, cwd),
    env: {
      ...process.env,
      ...direct.env,
      PATH: [...binaries, process.env.PATH].join(delimiter),
      PLAYWRIGHT_JSON_OUTPUT_NAME: file,
    },
    encoding: 'utf8',
    timeout: 120_000,
  });
  if (status !== 0)
    return (
      error?.message ??
      (/.*error.*/i.exec(stderr + stdout)?.[0] ?? `it exited with ${status}`).slice(0, 160)
    );
  return listing.read(stdout, file).map((path) => relative(root, path));
}

async function compare(cwd: string): Promise<void> {
  const workspace = await readWorkspace(cwd);
  // Nx fixes its root when it loads.
  process.chdir(workspace.root);
  process.env.NX_DAEMON = 'false';
  const nxGraph =
    workspace.tooling.nxJson && findNx(workspace.root)
      ? await createNxGraph(workspace.root)
      : undefined;
  const { suites } = await buildGraph(workspace, { writeCache: false, nxGraph });
  const scratch = mkdtempSync(join(tmpdir(), 'ctx-suites-'));
  const totals = { suites: 0, unlisted: 0, both: 0, either: 0 };
  for (const { runner, folder, start, tests } of suites) {
    const listing = LISTINGS[String(runner)];
    if (!listing) continue;
    const name = `${runner} in ${folder} (${start.target ?? 'no script'})`;
    // Paths that the script names are left out of our own start, and narrow the runner's list too.
    const isWhole = start.takes === 'flags' && start.direct;
    const answer = listed(
      workspace.root,
      isWhole ? { ...start, direct: { ...isWhole, args: start.args } } : start,
      listing,
      scratch,
    );
    if (typeof answer === 'string') {
      totals.unlisted++;
      console.log(`${name}: the runner gave no list: ${answer}`);
      continue;
    }
    // We always take type tests, and add the flag that turns them on.
    const [ours, theirs] = [tests, answer].map(
      (paths) => new Set(paths.filter((path) => !isTypeTest(path))),
    ) as [Set<string>, Set<string>];
    const all = new Set([...ours, ...theirs]);
    const differing = [...all].filter((path) => ours.has(path) !== theirs.has(path));
    console.log(`${name}: ${all.size - differing.length} of ${all.size}`);
    for (const path of differing)
      console.log(`  ${ours.has(path) ? 'only ours' : 'only theirs'}: ${path}`);
    totals.suites++;
    totals.either += all.size;
    totals.both += all.size - differing.length;
  }
  rmSync(scratch, { recursive: true });
  console.log(
    `${totals.both} of ${totals.either} files agree, in ${totals.suites} suites; ${totals.unlisted} more could not be listed.`,
  );
}

await compare(checkout);

// Nx's plugin workers would keep this process alive.
process.exit(0);
