/** The way in: the graph from its cache, or else from the analysis. */

import type { Graph } from '@ctxgraph/model';
import type { Workspace } from '@ctxgraph/workspace';
import { keepGraph, keptGraph } from './caching/kept-graph';
import type { GraphOptions } from './caching/options';
import { surveyWorkspace } from './caching/survey';
import type { Survey } from './caching/survey-types';

export async function buildGraph(workspace: Workspace, options: GraphOptions): Promise<Graph> {
  return graphFrom(await surveyWorkspace(workspace, options), options);
}

export async function graphFrom(survey: Survey, options: GraphOptions): Promise<Graph> {
  const { workspace, keys, warnings } = survey;
  // An answer from the cache never loads the stages.
  const stages = (): Promise<typeof import('./analyse-cached')> => import('./analyse-cached');
  const key = options.nxGraph ? undefined : keys.graph();
  const known =
    key === undefined
      ? undefined
      : (keptGraph(survey, key) ??
        (options.about &&
          (await (await import('./caching/former-graph')).formerGraph(survey, options.about))));
  const analysis = known ?? (await (await stages()).analyseCached(survey, options));
  const keeps = known === undefined && options.writeCache && options.keepGraph;
  // The key has changed if a file was edited meanwhile.
  if (keeps && key !== undefined && key === keys.graph()) keepGraph(survey, key, analysis, options);
  return {
    ...analysis,
    workspace,
    warnings: [...new Set([...warnings, ...analysis.warnings, ...workspace.files.takeWarnings()])],
    names: async () => (await stages()).namesCached(survey, [...analysis.projects.values()]),
  };
}
