import type { DeclaredProject, Names } from '@ctxgraph/model';
import { analyse, namesIn } from './analyse';
import { stagesOf } from './caching/cached-stages';
import type { GraphOptions } from './caching/options';
import type { Survey } from './caching/survey-types';
import type { Analysis } from './compact/analysis';

export function analyseCached(survey: Survey, options: GraphOptions): Promise<Analysis> {
  return analyse(survey.workspace, survey.paths, stagesOf(survey, options));
}

export function namesCached(survey: Survey, projects: DeclaredProject[]): Promise<Names> {
  return namesIn(survey.workspace, projects, stagesOf(survey, { writeCache: false }));
}
