import { graphFrom, surveyWorkspace, type Graph, type Survey } from '@ctxgraph/graph';
import { InputError, printableLines, readWorkspace } from '@ctxgraph/workspace';
import type { ExecutorContext } from '@nx/devkit';

/** Runs an executor's work, which builds the graph if it needs it. Bad input fails the task with a message and no stack. */
export async function withGraph(
  { root, projectGraph }: ExecutorContext,
  work: (build: () => Promise<Graph>, survey: Survey) => Promise<boolean>,
): Promise<{ success: boolean }> {
  try {
    const options = { nxGraph: projectGraph, writeCache: true };
    const survey = await surveyWorkspace(await readWorkspace(root), options);
    return { success: await work(() => graphFrom(survey, options), survey) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`error: ${error.message}`);
    return { success: false };
  }
}

export function warn(warnings: string[]): void {
  for (const warning of warnings) console.warn(printableLines(`warning: ${warning}`));
}
