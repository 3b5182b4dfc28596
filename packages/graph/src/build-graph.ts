/** The way in: the graph from its cache, or else from the analysis. */

import type { Graph } from '@ctxgraph/model';
import { readDerivedBytes, writeCache, writeDerived, type Workspace } from '@ctxgraph/workspace';
import type { GraphOptions } from './caching/options';
import { reviveGraph, storeGraph } from './caching/stored-graph';
import { surveyWorkspace, type Survey } from './caching/survey';

export async function buildGraph(workspace: Workspace, options: GraphOptions): Promise<Graph> {
  return graphFrom(await surveyWorkspace(workspace, options), options);
}

export async function graphFrom(survey: Survey, options: GraphOptions): Promise<Graph> {
  const { workspace, keys, warnings } = survey;
  // An answer from the cache never loads the stages.
  const stages = (): Promise<typeof import('./analyse-cached')> => import('./analyse-cached');
  const key = options.nxGraph ? undefined : keys.graph();
  const stored = key === undefined ? undefined : readDerivedBytes(workspace.files, 'graph', key);

  const known =
    stored !== undefined
      ? reviveGraph(stored, survey.paths)
      : key !== undefined && options.about
        ? await (await import('./caching/former-graph')).formerGraph(survey, options.about)
        : undefined;
  const analysis = known ?? (await (await stages()).analyseCached(survey, options));
  const keeps = known === undefined && options.writeCache && options.keepGraph;
  // The key has changed if a file was edited meanwhile.
  if (keeps && key !== undefined && key === keys.graph()) {
    const [read, snapshot, linked] = [
      new Set(workspace.files.wasRead),
      survey.parsed.snapshot(),
      keys.linked(),
    ];
    const store = (): void => {
      writeDerived(workspace.files, 'graph', storeGraph(analysis), warnings, key, read);
      writeCache(workspace.root, 'linked', snapshot, [], linked);
    };
    if (survey.memory) survey.memory.later(store);
    else store();
  }
  return {
    ...analysis,
    workspace,
    warnings: [...new Set([...warnings, ...analysis.warnings, ...workspace.files.takeWarnings()])],
    names: async () => (await stages()).namesCached(survey, [...analysis.projects.values()]),
  };
}
