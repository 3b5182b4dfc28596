/** `ctx index`, once it is known that there may be something to do. */

import {
  applyPlan,
  count,
  disk,
  planIndex,
  withoutIgnoredIndexes,
  writeSettled,
  type Plan,
} from '@ctxgraph/documents';
import { type Graph, type Survey } from '@ctxgraph/graph';
import { stageDocuments } from '@ctxgraph/setup';
import { nameOf, printable } from '@ctxgraph/workspace';
import { DIFF } from './colours';
import type { Common } from './command';
import { EXIT, type ExitCode } from './exit-codes';
import { finishGraph } from './load-graph';
import { listChanges, reportProblems, tally } from './report-plan';
import { say, warn } from './terminal';

export interface UpdateOptions extends Common {
  check?: boolean;
  dryRun?: boolean;
  project?: string[];
  depth?: number;
  stage?: boolean;
  propose?: boolean;
  watch?: boolean;
}

export async function updateDocuments(
  survey: Survey,
  { check, dryRun = false, project, stage, watch }: UpdateOptions,
): Promise<ExitCode> {
  const graph = await finishGraph(survey, { writeCache: !check && !dryRun, keepGraph: true });
  const plan = await planIndex(graph, project);
  if (check) return reportDrift(withoutIgnoredIndexes(plan, graph.workspace));

  if (stage) warn(await stageDocuments(graph, plan));
  if (!dryRun) graph.workspace.files.memory.save();
  const done = dryRun ? plan : applyPlan(plan, disk(graph.workspace.root));
  listChanges(done, dryRun);
  const exitCode = reportProblems(done);
  if (!dryRun) warn(await newlyHidden(graph, done));
  if (!watch || done.changes.length > 0)
    say(`${summary(graph)} Documents: ${tally(done, dryRun)}.`);

  if (!dryRun && !project && exitCode === EXIT.fine) {
    const current =
      done.current + done.changes.filter(({ reason }) => reason !== 'orphaned').length;
    writeSettled(survey, plan.outcome, {
      summary: summary(graph),
      current,
      warnings: [...graph.warnings, ...done.warnings],
    });
  }
  return exitCode;
}

/** Said once, by the run that creates an `AGENTS.md`. After that it is a finding of `ctx check`. */
async function newlyHidden({ workspace }: Graph, { changes }: Plan): Promise<string[]> {
  const created = changes
    .filter(({ path, before }) => !before && nameOf(path) === 'AGENTS.md')
    .map(({ path }) => path);
  if (created.length === 0) return [];
  const { hiddenRules, Instructions } = await import('@ctxgraph/agents');
  return hiddenRules(new Instructions(workspace), created).map(
    ({ file, message, fix }) => `${file}: ${message} ${fix}`,
  );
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
    const { diffOf } = await import('./diff');
    for (const change of changes)
      say(`${change.reason}: ${printable(change.path)}\n${diffOf(change)}`, DIFF);
  }
  const exitCode = reportProblems(plan);
  if (changes.length === 0) {
    say(`${count(current, 'document')} up to date.`);
    return exitCode;
  }
  say(`${count(changes.length, 'document')} out of date. Run "ctx index" and commit the result.`);
  return EXIT.attention;
}
