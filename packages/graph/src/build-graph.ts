import { readDerived, writeDerived, type Workspace } from '@ctxgraph/workspace';
import type { Graph } from './model';
import type { ParseOptions } from './parse/parse-files';
import type { NxGraph } from './projects/nx-api';
import { reviveGraph, storeGraph } from './stored-graph';
import { surveyWorkspace, type Survey } from './survey';

export interface GraphOptions extends ParseOptions {
  /** Nx's project graph, from a caller that runs inside Nx. */
  nxGraph?: NxGraph | undefined;
  /** Whether to store the finished graph, which pays only where questions follow each other. */
  keepGraph?: boolean;
}

/** Files to projects to imports to one graph. */
export async function buildGraph(workspace: Workspace, options: GraphOptions): Promise<Graph> {
  return graphFrom(await surveyWorkspace(workspace, options), options);
}

export async function graphFrom(survey: Survey, options: GraphOptions): Promise<Graph> {
  const { workspace, fingerprint, warnings } = survey;
  const keyNow = (): string | undefined => (options.nxGraph ? undefined : fingerprint());
  const key = keyNow();
  const stored = key === undefined ? undefined : readDerived(workspace.files, 'graph', key);
  const analyser = (): Promise<typeof import('./analyse')> => import('./analyse');

  const analysis =
    stored === undefined ? await (await analyser()).analyse(survey, options) : reviveGraph(stored);
  const keeps = stored === undefined && options.writeCache && options.keepGraph;
  if (keeps && key !== undefined && key === keyNow())
    writeDerived(workspace.files, 'graph', storeGraph(analysis), warnings, key);
  return {
    ...analysis,
    workspace,
    warnings: [...new Set([...warnings, ...analysis.warnings, ...workspace.files.takeWarnings()])],
    names: async () => (await analyser()).namesIn(survey, [...analysis.projects.values()]),
  };
}
