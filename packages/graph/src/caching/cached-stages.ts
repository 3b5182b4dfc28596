/** Each costly stage of the analysis, behind its cache. */

import { setUp } from '../tools/set-up';
import type { Stages } from '../tools/stages';
import { cachedNxGraph, keepNxGraph } from './cached-nx';
import { cachedResolutions } from './cached-resolutions';
import { cachedTools } from './cached-tools';
import type { GraphOptions } from './options';
import type { Survey } from './survey-types';

export function stagesOf(survey: Survey, { writeCache, nxGraph }: GraphOptions): Stages {
  const { workspace, early } = survey;
  return {
    parse: survey.parsed.load,
    async setUp(modules) {
      if (early) {
        const { setup, asked } = await early;
        if (asked && writeCache) keepNxGraph(survey, modules, asked);
        return setup;
      }
      return setUp(
        workspace,
        modules,
        async () => nxGraph ?? (await cachedNxGraph(survey, modules, writeCache)),
        (resolving) => cachedTools(survey, resolving, modules, writeCache),
      );
    },
    readTools: (resolving, modules) => cachedTools(survey, resolving, modules, writeCache),
    resolve: (resolving, modules) => cachedResolutions(survey, resolving, modules, writeCache),
  };
}
