/** Each costly stage of the analysis, behind its cache. */

import type { Stages } from '../tools/stages';
import { cachedNxGraph } from './cached-nx';
import { cachedResolutions } from './cached-resolutions';
import { cachedTools } from './cached-tools';
import type { GraphOptions } from './options';
import type { Survey } from './survey';

export function stagesOf(survey: Survey, { writeCache, nxGraph }: GraphOptions): Stages {
  return {
    parse: survey.parsed.load,
    askNx: async (modules) => nxGraph ?? (await cachedNxGraph(survey, modules, writeCache)),
    readTools: (resolving, modules) =>
      cachedTools(survey, resolving, () => Promise.resolve(modules), writeCache),
    resolve: (resolving, modules) => cachedResolutions(survey, resolving, modules, writeCache),
  };
}
