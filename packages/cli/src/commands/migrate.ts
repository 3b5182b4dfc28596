import { join, resolve } from 'node:path';
import { applyPlan, disk, planIndex } from '@ctxgraph/documents';
import { applySplits, planSplits, type Split } from '@ctxgraph/setup';
import {
  decodeText,
  exists,
  folderOf,
  InputError,
  printable,
  toWorkspacePath,
} from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraphWithAllWarnings, loadGraphQuietly } from '../load-graph';
import { reportProblems, tally } from '../report-plan';
import { say } from '../terminal';

const USUAL = ['AGENTS.md', 'CLAUDE.md', '.cursorrules'];

export default {
  description:
    "move the sections of an instruction file that are about one project into that project's fragments",
  example: 'ctx migrate CLAUDE.md --dry-run',
  arguments: [new Argument('[file]', 'default: AGENTS.md, CLAUDE.md and .cursorrules')],
  options: [new Option('--dry-run', 'write nothing; show the plan')],
  run,
} satisfies Subcommand<Common & { dryRun?: boolean }>;

async function run(
  { cwd, dryRun = false }: Common & { dryRun?: boolean },
  [given]: string[],
): Promise<ExitCode> {
  const graph = await loadGraphWithAllWarnings(cwd, !dryRun);
  const { root, files } = graph.workspace;
  const named = given === undefined ? USUAL : [toWorkspacePath(root, resolve(cwd, given)), given];
  const paths = [...new Set(named.flatMap((path) => files.real(path) ?? []))];
  if (paths.length === 0)
    throw new InputError(`There is no ${given ?? USUAL.join(' or ')} in the workspace.`);
  const nested = paths.find((path) => folderOf(path) !== '.');
  if (nested !== undefined)
    throw new InputError(`${nested} is not in the workspace root, from where sections are moved.`);

  const splits = await planSplits(graph, paths);
  const moving = splits.filter(({ moves }) => moves.length > 0);
  const written = !dryRun && moving.length > 0 ? await applySplits(root, moving) : [];
  for (const split of splits) describe(split, dryRun);
  // An earlier run may have been killed between its last move and the documents.
  const wasSplit = paths.some((path) => exists(join(root, `${path}.before-ctx`)));
  if (dryRun || (moving.length === 0 && !wasSplit)) return EXIT.fine;

  const last = applyPlan(await planIndex(await loadGraphQuietly(root)), disk(root));
  const later = last.changes.filter(({ path }) => !written.some((other) => other.path === path));
  const current = Math.max(0, last.current - written.filter(({ after }) => after).length);
  say(`Documents: ${tally({ ...last, changes: [...written, ...later], current }, false)}.`);
  return reportProblems(last);
}

function describe({ path, bytes, rest, backup, moves, staying }: Split, isDryRun: boolean): void {
  const before = `${printable(path)}: ${size(decodeText(bytes))}`;
  if (moves.length > 0)
    say(
      `${before} before, ${size(rest)} after. The original ${isDryRun ? 'would be' : 'is'} kept as ${printable(backup.path)}.`,
    );
  else
    say(
      `${before}. No section ${staying.length > 0 ? 'can move' : 'is plainly about one project'}.`,
    );
  for (const { fragment, text, headings } of moves)
    say(`  ${printable(fragment.path)} (${size(text)}): ${headings.join('; ')}`);
  for (const { project, headings } of staying)
    say(
      `  Stays, since no document would get it from a fragment in ${printable(project.root)}: ${headings.join('; ')}`,
    );
  if (staying.length > 0)
    say(
      '  Check that git and the config leave no *.agents.md out there, and that "ctx index" writes the AGENTS.md.',
    );
}

function size(text: string): string {
  return `${Buffer.byteLength(text)} bytes in ${text.trimEnd().split('\n').length} lines`;
}
