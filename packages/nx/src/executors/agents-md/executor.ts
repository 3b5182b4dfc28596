import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { capped } from '@ctxgraph/documents';
import { joinPath } from '@ctxgraph/workspace';
import type { ExecutorContext, Target, TaskGraph } from '@nx/devkit';
import {
  ANALYSIS_TARGET,
  BLOCKS_FOLDER,
  FACTS_FOLDER,
  fileNameFor,
  HOOK_FOLLOWS,
  WORKSPACE_PROJECT,
} from '../../names';
import { writeBlocks } from '../../write-blocks';

interface Outcome {
  success: boolean;
  terminalOutput: string;
}

const QUIET: Outcome = { success: true, terminalOutput: '' };

export default function agentsMd(_: object, context: ExecutorContext): Promise<Outcome> {
  const outcome = takeBlocks(
    { project: context.projectName ?? '', target: context.targetName ?? '' },
    context,
  );
  show(outcome);
  return Promise.resolve(outcome);
}

/** All projects in one process. */
export function batch(
  { tasks }: TaskGraph,
  _options: object,
  _overrides: object,
  context: ExecutorContext,
): Promise<Record<string, Outcome>> {
  const outcomes = Object.values(tasks).map(
    ({ id, target }) => [id, takeBlocks(target, context)] as const,
  );
  // Nx keeps a batch's terminal output without showing it, and would replay a summary on a hit.
  for (const outcome of new Map(outcomes.map(([, each]) => [each.terminalOutput, each])).values())
    show(outcome);
  return Promise.resolve(
    Object.fromEntries(outcomes.map(([id, outcome]) => [id, outcome.success ? QUIET : outcome])),
  );
}

function show({ success, terminalOutput }: Outcome): void {
  if (terminalOutput !== '') console[success ? 'log' : 'error'](terminalOutput);
}

/** Makes a project's share of the analysis its own output, which the plugin's hook splices in on a hit. */
function takeBlocks(
  { project, target }: Target,
  { root, taskGraph, projectsConfigurations }: ExecutorContext,
): Outcome {
  const analysis = `${WORKSPACE_PROJECT.name}:${ANALYSIS_TARGET}`;
  if (!taskGraph?.tasks[analysis]) {
    const terminalOutput = `This task needs ${analysis} in the same run, or it would write old facts. Do not exclude or override its dependencies.`;
    return { success: false, terminalOutput };
  }
  const name = fileNameFor(joinPath(projectsConfigurations.projects[project]?.root ?? ''));
  mkdirSync(join(root, BLOCKS_FOLDER), { recursive: true });
  copyFileSync(join(root, FACTS_FOLDER, name), join(root, BLOCKS_FOLDER, name));
  if (project === WORKSPACE_PROJECT.name) return write(root, readdirSync(join(root, FACTS_FOLDER)));
  return taskGraph.tasks[`${WORKSPACE_PROJECT.name}:${target}`] ? QUIET : write(root, [name]);
}

/** Unlike the hook, a task is heard with the daemon on, and runs on the agents of a distributed run. */
function write(root: string, names: string[]): Outcome {
  const facts = names.map((name) => `${FACTS_FOLDER}/${name}`);
  const { changes, refusals, report } = writeBlocks(root, facts);
  const isLost = changes.length > 0 && process.env[HOOK_FOLLOWS] === undefined;
  if (isLost)
    report.push(
      `The documents were out of date: ${capped(
        changes.map(({ path }) => path),
        5,
      )}. This task runs on an agent of a distributed run, where what it writes is lost. Run "ctx index" and commit the result, or run this target with --no-agents.`,
    );
  return { success: refusals.length === 0 && !isLost, terminalOutput: report.join('\n') };
}
