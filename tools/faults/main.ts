/** Makes tested functions throw, one at a time: do the commands that we give fail wherever the whole suite does? */

import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildGraph, createNxGraph, findNx } from '@ctxgraph/graph';
import { compareText, groupBy, readText, readWorkspace } from '@ctxgraph/workspace';
import { refuse } from '../refuse';
import { readAdvice, SOURCES, type Source } from './advice';
import { Checkout, type Ending } from './checkout';
import { canBreak, faultsIn } from './functions';

const USAGE = `Usage: npm run faults -- <installed checkout> [options]
  --draw 10          how many faults that the whole suite notices to try
  --seed 1
  --whole "command"  the whole suite; by default, what the root's AGENTS.md gives
  --reset "command"  run after each fault, where tests read what a build wrote
  --only regex       the paths to draw from
  --timeout 600      seconds for each command`;
/** Functions that no test notices are passed over, up to this many draws for each that is wanted. */
const PATIENCE = 3;

type Verdict = 'caught' | 'missed' | 'no command' | 'fails on sound code';

const {
  positionals: [folder],
  values,
} = parseArgs({
  allowPositionals: true,
  options: {
    draw: { type: 'string', default: '10' },
    seed: { type: 'string', default: '1' },
    whole: { type: 'string' },
    reset: { type: 'string' },
    only: { type: 'string', default: '' },
    timeout: { type: 'string', default: '600' },
  },
});
const [wanted, seconds] = [Number(values.draw), Number(values.timeout)];
if (folder === undefined || !(wanted > 0 && seconds > 0)) refuse(USAGE);

const workspace = await readWorkspace(resolve(folder));
const checkout = new Checkout(workspace.root, seconds);
if (checkout.changes() !== '')
  refuse(`${workspace.root} has changes. Commit, stash or ignore them:\n${checkout.changes()}`);

// Nx fixes its root when it loads.
process.chdir(workspace.root);
const nxGraph =
  workspace.tooling.nxJson && findNx(workspace.root)
    ? await createNxGraph(workspace.root)
    : undefined;
const graph = await buildGraph(workspace, { writeCache: false, nxGraph });
const advice = await readAdvice(graph);
const whole =
  values.whole ??
  advice.whole ??
  refuse("The root's AGENTS.md gives no test command. Name the whole suite with --whole.");

const onSoundCode = new Map<string, Ending>();
async function passesOnSoundCode(command: string): Promise<boolean> {
  let ending = onSoundCode.get(command);
  if (!ending) {
    ending = await checkout.run(command);
    onSoundCode.set(command, ending);
    if (ending.status !== 'passed')
      console.error(`On sound code, this ${ending.status}: ${command}\n${ending.output}`);
  }
  return ending.status === 'passed';
}
if (!(await passesOnSoundCode(whole)))
  refuse('The whole suite must pass first. Install and build, or name another with --whole.');

function shuffled<T>(items: T[], keyOf: (item: T) => string): T[] {
  const rank = (item: T): string =>
    createHash('sha1')
      .update(`${values.seed} ${keyOf(item)}`)
      .digest('hex');
  return items
    .map((item) => ({ item, rank: rank(item) }))
    .sort((a, b) => compareText(a.rank, b.rank))
    .map(({ item }) => item);
}

// The whole suite says what is tested. Drawing by our own graph would hide the links that it lacks.
const only = new RegExp(values.only);
const candidates = [...graph.files.values()]
  .filter(({ kind, isExample, path }) => kind === 'source' && !isExample && canBreak(path))
  .filter(({ path }) => only.test(path))
  .flatMap((file) =>
    faultsIn(file.path, readText(join(workspace.root, file.path))).map((fault) => ({
      file,
      fault,
      place: `${file.path}:${fault.line} ${fault.name}`,
    })),
  );

const results: Record<Source, Verdict>[] = [];
let unnoticed = 0;
for (const { file, fault, place } of shuffled(candidates, (each) => each.place)) {
  if (results.length >= wanted || results.length + unnoticed >= PATIENCE * wanted) break;
  const commands = advice.about(file);
  const sound = new Set<string>();
  for (const command of Object.values(commands))
    if (command !== undefined && (await passesOnSoundCode(command))) sound.add(command);

  const verdicts = await checkout.withText(file.path, fault.broken(), async () => {
    const fails = new Map<string, boolean>();
    // The whole suite goes last, since it may build the fault into what the others read.
    for (const command of new Set([...sound, whole]))
      fails.set(command, (await checkout.run(command)).status !== 'passed');
    const verdictOf = (command: string | undefined): Verdict => {
      if (command === undefined) return 'no command';
      if (!sound.has(command)) return 'fails on sound code';
      return fails.get(command) ? 'caught' : 'missed';
    };
    return fails.get(whole)
      ? (Object.fromEntries(
          SOURCES.map((source) => [source, verdictOf(commands[source])]),
        ) as Record<Source, Verdict>)
      : undefined;
  });
  if (values.reset !== undefined && (await checkout.run(values.reset)).status !== 'passed')
    refuse(`"${values.reset}" failed on sound code, so the build may still hold ${place}.`);

  if (!verdicts) {
    unnoticed++;
    console.log(`${place}: the whole suite passes`);
    continue;
  }
  results.push(verdicts);
  console.log(place);
  for (const source of SOURCES) {
    const shown = verdicts[source] === 'caught' ? undefined : commands[source];
    console.log(`  ${source}: ${verdicts[source]}${shown ? `: ${shown}` : ''}`);
  }
}

console.log(
  `\n"${whole}" failed for ${results.length} of ${results.length + unnoticed} functions, drawn from ${candidates.length}.`,
);
for (const source of SOURCES) {
  const counts = groupBy(results, (verdicts) => verdicts[source]);
  const parts = [...counts].map(([verdict, group]) => `${group.length} ${verdict}`);
  console.log(`${source}: ${parts.sort().join(', ') || 'not tried'}`);
}
if (checkout.changes() !== '') console.error(`The commands left changes:\n${checkout.changes()}`);

// An index names a test only for a file that has one of its own.
const isKept = (verdicts: Record<Source, Verdict>): boolean =>
  SOURCES.every(
    (source) =>
      verdicts[source] === 'caught' || (source === 'INDEX.md' && verdicts[source] === 'no command'),
  );
process.exitCode = results.length > 0 && results.every(isKept) ? 0 : 1;
