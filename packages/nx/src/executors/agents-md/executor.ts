import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { joinPath } from '@ctxgraph/workspace';
import type { ExecutorContext, TaskGraph } from '@nx/devkit';
import {
  ANALYSIS_TARGET,
  BLOCKS_FOLDER,
  FACTS_FOLDER,
  fileNameFor,
  WORKSPACE_PROJECT,
} from '../../names';

interface Outcome {
  success: boolean;
  terminalOutput: string;
}

export default function agentsMd(_: object, context: ExecutorContext): Promise<Outcome> {
  const outcome = takeBlocks(context.projectName ?? '', context);
  if (!outcome.success) console.error(outcome.terminalOutput);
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
    ({ id, target }) => [id, takeBlocks(target.project, context)] as const,
  );
  // Nx keeps a batch's terminal output without showing it.
  const [, failure] = outcomes.find(([, { success }]) => !success) ?? [];
  if (failure) console.error(failure.terminalOutput);
  return Promise.resolve(Object.fromEntries(outcomes));
}

/** Makes a project's share of the analysis its own output, for the plugin's hook to splice in. */
function takeBlocks(
  project: string,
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
  return { success: true, terminalOutput: '' };
}
