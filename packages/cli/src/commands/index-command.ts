import { applyPlan, count, disk, planIndex, type Plan } from '@ctxgraph/docs';
import type { Graph } from '@ctxgraph/graph';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import type { Common } from '../main';
import { listChanges, reportProblems, tally } from '../report-plan';

interface Options extends Common {
  check?: boolean;
  dryRun?: boolean;
  project?: string[];
  depth?: number;
  stage?: boolean;
  watch?: boolean;
}

export async function run(options: Options): Promise<ExitCode> {
  if (!options.watch) return index(options);
  const { watchWorkspace } = await import('../watch');
  await watchWorkspace(options.cwd, () => index(options));
  return EXIT.fine;
}

async function index({
  cwd,
  check = false,
  dryRun = false,
  project,
  depth,
  stage,
  watch,
}: Options): Promise<ExitCode> {
  const staging = stage ? await import('../stage') : undefined;
  staging?.leaveHookEnvironment();
  const loaded = await loadGraph(cwd, !check && !dryRun);
  const { workspace } = loaded;
  const graph = {
    ...loaded,
    workspace: {
      ...workspace,
      config: { ...workspace.config, depth: depth ?? workspace.config.depth },
    },
  };
  const plan = await planIndex(graph, project);
  if (check) return reportDrift(plan);

  await staging?.stageDocuments(graph, plan);
  const done = dryRun ? plan : applyPlan(plan, disk(workspace.root));
  listChanges(done, dryRun);
  const exitCode = reportProblems(done);
  // Our own writes wake the watcher, and that run has nothing to report.
  if (!watch || done.changes.length > 0)
    console.log(`${summary(graph)} Documents: ${tally(done, dryRun)}.`);
  return exitCode;
}

function summary({ projects, files, unresolved }: Graph): string {
  const sources = [...files.values()].filter(({ kind }) => kind === 'source').length;
  const tests = [...files.values()].filter(({ kind }) => kind === 'test').length;
  const lost = unresolved.filter(({ file }) => !files.get(file)?.inert).length;
  const read = [
    count(projects.size, 'project'),
    count(sources, 'source file'),
    count(tests, 'test file'),
  ];
  return `${read.join(', ')}${lost > 0 ? `; ${count(lost, 'import')} not followed` : ''}.`;
}

async function reportDrift(plan: Plan): Promise<ExitCode> {
  const { changes, current } = plan;
  if (changes.length > 0) {
    const { diffOf } = await import('../diff');
    for (const change of changes)
      console.log(`${change.reason}: ${change.path}\n${diffOf(change)}`);
  }
  const exitCode = reportProblems(plan);
  if (changes.length === 0) {
    console.log(`${count(current, 'document')} up to date.`);
    return exitCode;
  }
  console.log(
    `${count(changes.length, 'document')} out of date. Run "ctx index" and commit the result.`,
  );
  return EXIT.attention;
}
