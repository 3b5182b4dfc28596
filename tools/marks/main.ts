/** Holds `ctx tests --recorded` against marks in every function, which show what each test really runs. */

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Tests } from '@ctxgraph/ask';
import { at, compareText, digestOf, git, got, shellLine } from '@ctxgraph/workspace';
import { Checkout } from '../faults/checkout';
import { ctx, CTX, graphOf, isScript } from '../product';
import { refuse } from '../refuse';
import { bodiesIn, opening, type Body } from './bodies';
import { FAULT, Suites, type MarkedRun, type SuiteRun, type Timing } from './suites';
import { missedIn, widthLines, type Trial } from './widths';

const USAGE = `Usage: npm run marks -- <installed checkout> --suite "command" [options]
  --suite "command"  runs Vitest or Jest, and writes its JSON report to $REPORT; can be repeated
  --build "command"  run after each change of the sources, where tests read what a build wrote
  --only regex       the paths to mark and to draw from
  --draw 100         how many functions to edit
  --throw 15         how many of those that a test runs to make throw
  --seed 1
  --back 50          also try a record from so many commits ago; can be repeated
  --time             time the plain run again, just before recording
  --keep folder      for the truth, the records and each selection; by default in .tools/marks
  --reuse            take the records and the graph's selections that are kept
  --timeout 1800     seconds for each command
A mark in a child process of a test is not noted.`;

interface Truth {
  sound: SuiteRun;
  failedWithMarks: string[];
  hits: [number, string[]][];
  late: MarkedRun['late'];
}

const {
  positionals: [folder],
  values,
} = parseArgs({
  allowPositionals: true,
  options: {
    suite: { type: 'string', multiple: true, default: [] },
    build: { type: 'string' },
    only: { type: 'string', default: '' },
    draw: { type: 'string', default: '100' },
    throw: { type: 'string', default: '15' },
    seed: { type: 'string', default: '1' },
    back: { type: 'string', multiple: true, default: [] },
    time: { type: 'boolean' },
    keep: { type: 'string' },
    reuse: { type: 'boolean' },
    timeout: { type: 'string', default: '1800' },
  },
});
const numbers = [values.draw, values.throw, values.timeout, ...values.back];
if (folder === undefined || values.suite.length === 0 || !numbers.every((n) => /^\d+$/.test(n)))
  refuse(USAGE);

const root = realpathSync(folder);
const checkout = new Checkout(root, Number(values.timeout));
if (checkout.changes() !== '')
  refuse(`${root} has changes. Commit, stash or ignore them:\n${checkout.changes()}`);

const askGit = (...args: string[]): string =>
  git(root, ...args)
    .toString()
    .trim();
const head = askGit('rev-parse', 'HEAD');
const kept = resolve(values.keep ?? join(import.meta.dirname, '../../.tools/marks', head));
mkdirSync(kept, { recursive: true });
const suites = new Suites(checkout, {
  root,
  scratch: kept,
  commands: values.suite,
  build: values.build,
});

const only = new RegExp(values.only);
const bodies = bodiesIn(
  root,
  graphOf(root)
    .files.filter(({ kind, path }) => kind === 'source' && isScript(path) && only.test(path))
    .map(({ path }) => path),
);
const placeOf = ({ path, line }: Body): string => `${path}:${line}`;

async function takeTruth(): Promise<Truth> {
  const file = join(kept, 'truth.json');
  const key = digestOf(JSON.stringify([head, values.suite, values.build, bodies]));
  if (existsSync(file)) {
    const stored = JSON.parse(readFileSync(file, 'utf8')) as Truth & { key: string };
    if (stored.key === key) return stored;
  }
  // What is kept goes by the functions' numbers, and by these suites.
  for (const name of readdirSync(kept))
    if (/^(record|by-graph)/.test(name)) rmSync(join(kept, name));
  const { failed, hits, late } = await suites.runMarked(bodies);
  if (hits.size === 0) refuse('No test hit a mark. Check --suite, --only and --build.');
  const truth = { sound: await suites.run(), failedWithMarks: failed, hits: [...hits], late };
  writeFileSync(file, JSON.stringify({ key, ...truth }));
  return truth;
}

const { sound, failedWithMarks, late, ...truth } = await takeTruth();
const hits = new Map(truth.hits);
const newlyFailed = (failed: string[]): string[] =>
  failed.filter((test) => !sound.failed.includes(test));
console.log(
  `${head}: ${sound.tests.length} test files run ${hits.size} of ${bodies.length} functions.`,
);
for (const test of sound.failed) console.log(`  Fails on sound code: ${test}`);
for (const test of newlyFailed(failedWithMarks)) console.log(`  Fails with marks: ${test}`);
for (const [id, test] of late)
  console.log(`  Not counted, since it ran after the end of ${test}: ${placeOf(at(bodies, id))}`);

const drawn = bodies
  .map((body) => ({ body, rank: digestOf(`${values.seed} ${body.path} ${body.start}`) }))
  .sort((a, b) => compareText(a.rank, b.rank))
  .slice(0, Number(values.draw))
  .map(({ body }) => body);

/** Names the suites' tests, since the checkout may have others that cannot run here. */
async function record(file: string): Promise<Timing> {
  rmSync(file, { force: true });
  // A source that was edited and put back is newer than its build.
  await suites.build();
  const tests = sound.tests.filter((test) => existsSync(join(root, test)));
  const command = [process.execPath, CTX, 'tests', '--record', '--record-file', file, ...tests];
  const log = shellLine([`${file}.log`]);
  const timing = await suites.timed(`${shellLine(command)} >${log} 2>&1`);
  if (!existsSync(file)) refuse(`Nothing was recorded. See ${log}.`);
  return timing;
}

async function recordAt(commit: string, file: string): Promise<void> {
  const branch = askGit('branch', '--show-current');
  const goBack = (): void => {
    askGit('checkout', '--quiet', '--force', branch || head);
  };
  process.on('exit', goBack);
  askGit('checkout', '--quiet', '--detach', commit);
  await record(file);
  goBack();
  process.off('exit', goBack);
  await suites.build();
}

function selected(body: Body, ...flags: string[]): Promise<string[]> {
  return checkout.withTexts(
    opening(root, [body], () => FAULT),
    () => {
      const answer = JSON.parse(ctx(root, 'tests', '--base', 'HEAD', '--json', ...flags)) as Tests;
      const tests = new Set(answer.targets.flatMap((target) => target.tests));
      return Promise.resolve(sound.tests.filter((test) => tests.has(test)));
    },
  );
}

const isWanted = (file: string): boolean => !values.reuse || !existsSync(file);

async function selectedByGraph(): Promise<Map<number, string[]>> {
  const file = join(kept, 'by-graph.json');
  const known = new Map(
    isWanted(file) ? [] : (JSON.parse(readFileSync(file, 'utf8')) as [number, string[]][]),
  );
  for (const body of drawn) if (!known.has(body.id)) known.set(body.id, await selected(body));
  writeFileSync(file, JSON.stringify([...known]));
  return known;
}

async function tryRecord(
  title: string,
  file: string,
  byGraph: Map<number, string[]>,
): Promise<Map<Body, Trial>> {
  const trials = new Map<Body, Trial>();
  for (const body of drawn)
    trials.set(body, {
      place: placeOf(body),
      ran: hits.get(body.id) ?? [],
      byGraph: got(byGraph, body.id),
      byRecord: await selected(body, '--recorded', '--record-file', file),
    });
  const all = [...trials.values()];
  writeFileSync(`${file}.trials.json`, JSON.stringify(all, null, 2));
  console.log([`\n${title}`, ...widthLines(all)].join('\n'));
  if (all.some((trial) => missedIn(trial).length > 0)) process.exitCode = 1;
  return trials;
}

/**
 * Two runs stand for one with each fault. In the first, each function throws only for the test files
 * that were not selected for it, so a file that would fail unselected meets its fault. In the second,
 * all throw for all, which shows that the faults bite, and does not rest on the marks.
 */
async function tryFaults(trials: Map<Body, Trial>): Promise<void> {
  const broken = drawn.filter(({ id }) => hits.has(id)).slice(0, Number(values.throw));
  if (broken.length === 0) return;
  const leftOut = (body: Body): string[] =>
    sound.tests.filter((test) => !got(trials, body).byRecord.includes(test));
  const apart = newlyFailed((await suites.runMarked(broken, leftOut)).failed);
  const together = newlyFailed((await suites.runBroken(broken)).failed);
  const unselected = together.filter((test) => broken.every((b) => leftOut(b).includes(test)));
  console.log(`\n${broken.length} functions throw`);
  console.log(`  Each for the files not selected for it: ${apart.length} fail`);
  console.log(`  All at once: ${together.length} fail, ${unselected.length} not selected`);
  for (const test of new Set([...apart, ...unselected])) {
    console.log(`  FAILED unselected: ${test}`);
    process.exitCode = 1;
  }
}

const fresh = join(kept, 'record');
if (isWanted(fresh)) {
  const plain = values.time ? await suites.run() : sound;
  const recording = await record(fresh);
  const compare = (key: keyof Timing): string =>
    `${plain[key].toFixed(1)} s plain, ${recording[key].toFixed(1)} s recording (${(recording[key] / plain[key]).toFixed(2)} times)`;
  console.log(`\nOne run each. Wall: ${compare('seconds')}. CPU: ${compare('cpuSeconds')}.`);
}
const byGraph = await selectedByGraph();
await tryFaults(await tryRecord('With a record of this commit', fresh, byGraph));
for (const back of values.back) {
  const file = join(kept, `record-${back}`);
  if (isWanted(file)) await recordAt(`${head}~${back}`, file);
  await tryRecord(`With a record from ${back} commits ago`, file, byGraph);
}
if (checkout.changes() !== '') console.error(`The commands left changes:\n${checkout.changes()}`);
