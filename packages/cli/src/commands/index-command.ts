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
}

export async function run({
  cwd,
  check = false,
  dryRun = false,
  project,
}: Options): Promise<ExitCode> {
  const graph = await loadGraph(cwd, !check && !dryRun);
  const plan = planIndex(graph, project);
  if (check) return reportDrift(plan);

  const done = dryRun ? plan : applyPlan(plan, disk(graph.workspace.root));
  listChanges(done, dryRun);
  const exitCode = reportProblems(done);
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
