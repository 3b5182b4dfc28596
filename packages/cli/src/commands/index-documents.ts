import { readSettled } from '@ctxgraph/documents';
import {
  findRoot,
  leaveHookEnvironment,
  readWorkspace,
  removeLeftovers,
} from '@ctxgraph/workspace';
import { InvalidArgumentError, Option } from 'commander';
import { collect, DRY_RUN, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { startGraph } from '../load-graph';
import { say, warn } from '../terminal';
import type { UpdateOptions } from '../update-documents';

export default {
  description: 'write AGENTS.md and INDEX.md for every project and the root',
  example: 'ctx index --check',
  options: [
    new Option(
      '--check',
      'write nothing; print a diff and exit 1 if a document is out of date',
    ).conflicts('dryRun'),
    DRY_RUN,
    new Option('--project <name>', 'only this project; can be repeated').argParser(collect),
    new Option(
      '--depth <levels>',
      'give large folders, this many levels into a project, an index',
    ).argParser(wholeNumber),
    new Option('--watch', 'keep running, and update after every change').conflicts([
      'check',
      'dryRun',
      'stage',
    ]),
    new Option('--stage', 'also stage the documents, made from what is staged').conflicts([
      'check',
      'dryRun',
      'project',
      'depth',
    ]),
    new Option(
      '--propose',
      "commit HEAD's documents to a branch, push it, and open a pull request",
    ).conflicts(['check', 'project', 'depth', 'watch', 'stage']),
  ],
  run,
} satisfies Subcommand<UpdateOptions>;

async function run(options: UpdateOptions): Promise<ExitCode> {
  if (options.propose) return (await import('../propose')).proposeIndex(options);
  if (!options.watch) return index(options);
  const { watchWorkspace } = await import('../watch');
  await watchWorkspace(options.cwd, () => index(options));
  const { serveHooks } = await import('../hook/serve-hooks');
  await serveHooks(findRoot(options.cwd));
  return EXIT.fine;
}

async function index(options: UpdateOptions): Promise<ExitCode> {
  const { cwd, check, dryRun, project, depth, stage, watch } = options;
  if (stage) leaveHookEnvironment();
  const found = await readWorkspace(cwd);
  const workspace = { ...found, config: { ...found.config, depth: depth ?? found.config.depth } };
  const writes = !check && !dryRun;
  if (writes) removeLeftovers(workspace.files);
  const survey = await startGraph(workspace, writes);

  const settled = project || stage ? undefined : readSettled(survey);
  if (!settled) return (await import('../update-documents')).updateDocuments(survey, options);
  // Our own writes wake the watcher, and that run has nothing to report.
  if (watch) return EXIT.fine;
  warn(settled.warnings);
  say(
    check
      ? `${settled.current} documents up to date.`
      : `${settled.summary} Documents: ${settled.current} unchanged.`,
  );
  return EXIT.fine;
}

function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}
