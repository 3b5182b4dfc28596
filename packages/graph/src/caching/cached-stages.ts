/** The analysis, with each costly stage behind its cache. */

import { analyse, namesIn, type Stages } from '../analyse';
import type { Analysis, DeclaredProject, Names } from '../model';
import type { GraphOptions } from '../options';
import { cachedNxGraph } from './cached-nx';
import { cachedResolutions } from './cached-resolutions';
import { cachedTools } from './cached-tools';
import type { Survey } from './survey';

export function analyseCached(survey: Survey, options: GraphOptions): Promise<Analysis> {
  return analyse(survey.workspace, survey.paths, stagesOf(survey, options));
}

export function namesCached(survey: Survey, projects: DeclaredProject[]): Promise<Names> {
  return namesIn(survey.workspace, projects, stagesOf(survey, { writeCache: false }));
}

function stagesOf(survey: Survey, { writeCache, nxGraph }: GraphOptions): Stages {
  return {
    parse: survey.parsed.load,
    askNx: async (modules) => nxGraph ?? (await cachedNxGraph(survey, modules, writeCache)),
    readTools: (resolving, modules) =>
      cachedTools(survey, resolving, () => Promise.resolve(modules), writeCache),
    resolve: (resolving, modules) => cachedResolutions(survey, resolving, modules, writeCache),
  };
}
