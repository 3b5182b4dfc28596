import { readSettled } from '@ctxgraph/documents';
import { leaveHookEnvironment, readWorkspace, removeLeftovers } from '@ctxgraph/workspace';
import { EXIT, type ExitCode } from '../exit-codes';
import { startGraph } from '../load-graph';
import type { Common } from '../main';
import { warn } from '../terminal';

export interface IndexOptions extends Common {
  check?: boolean;
  dryRun?: boolean;
  project?: string[];
  depth?: number;
  stage?: boolean;
  watch?: boolean;
}

export async function run(options: IndexOptions): Promise<ExitCode> {
  if (!options.watch) return index(options);
  const { watchWorkspace } = await import('../watch');
  await watchWorkspace(options.cwd, () => index(options));
  return EXIT.fine;
}

async function index(options: IndexOptions): Promise<ExitCode> {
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
  console.log(
    check
      ? `${settled.current} documents up to date.`
      : `${settled.summary} Documents: ${settled.current} unchanged.`,
  );
  return EXIT.fine;
}
