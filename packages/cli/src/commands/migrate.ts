import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { applyPlan, disk, planIndex } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { planMigration } from '@ctxgraph/knowledge';
import {
  decodeText,
  folderOf,
  InputError,
  joinPath,
  toWorkspacePath,
  writeAtomically,
} from '@ctxgraph/workspace';
import { Argument, Option } from 'commander';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph, loadGraphQuietly } from '../load-graph';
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
  const graph = await loadGraph(cwd, !dryRun);
  const { root, files } = graph.workspace;
  const named = given === undefined ? USUAL : [toWorkspacePath(root, resolve(cwd, given)), given];
  const paths = [...new Set(named.flatMap((path) => files.real(path) ?? []))];
  if (paths.length === 0)
    throw new InputError(`There is no ${given ?? USUAL.join(' or ')} in the workspace.`);
  const nested = paths.find((path) => folderOf(path) !== '.');
  if (nested !== undefined)
    throw new InputError(`${nested} is not in the workspace root, from where sections are moved.`);

  const moved = paths.filter((path) => migrate(graph, path, dryRun));
  if (dryRun || moved.length === 0) return EXIT.fine;
  // Until the documents are written, no agent would see the moved text.
  const done = applyPlan(await planIndex(await loadGraphQuietly(root)), disk(root));
  say(`Documents: ${tally(done, false)}.`);
  return reportProblems(done);
}

/** @returns whether anything moves. */
function migrate(
  { workspace: { root }, projects }: Graph,
  path: string,
  isDryRun: boolean,
): boolean {
  const bytes = readFileSync(join(root, path));
  const text = decodeText(bytes);
  if (text.includes('\uFFFD'))
    throw new InputError(`${path} is not saved as UTF-8. Save it so, and try again.`);
  const subjects = [...projects.values()]
    .filter((project) => !project.excluded && project.root !== '.')
    .map(({ name, root: folder, manifest }) => ({
      name,
      root: folder,
      packageName: manifest?.name,
    }));
  const { rest, moves } = planMigration(text, subjects);
  if (moves.length === 0) {
    say(`${path}: ${size(text)}. No section is plainly about one project.`);
    return false;
  }

  const free = (name: (suffix: string) => string, attempt = 1): string => {
    const candidate = name(attempt > 1 ? `-${attempt}` : '');
    return existsSync(join(root, candidate)) ? free(name, attempt + 1) : candidate;
  };
  // The copy and the fragments come first, so that an interruption loses nothing.
  const backup = free((suffix) => `${path}.before-ctx${suffix}`);
  if (!isDryRun) copyFileSync(join(root, path), join(root, backup));
  say(
    `${path}: ${size(text)} before, ${size(rest)} after. The original ${isDryRun ? 'would be' : 'is'} kept as ${backup}.`,
  );
  for (const { project, headings, text: moved } of moves) {
    const fragment = free((suffix) => joinPath(project.root, `rules${suffix}.agents.md`));
    if (!isDryRun) writeFileSync(join(root, fragment), `${moved.trimEnd()}\n`);
    say(`  ${fragment} (${size(moved)}): ${headings.join('; ')}`);
  }
  if (!isDryRun) writeAtomically(join(root, path), rest);
  return true;
}

function size(text: string): string {
  return `${Buffer.byteLength(text)} bytes in ${text.trimEnd().split('\n').length} lines`;
}
