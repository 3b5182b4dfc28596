/** The cheap first half of building a graph: enough to tell whether it would be the same as before. */

import { isOtherLanguage, isParsed } from '@ctxgraph/model';
import { trackedCacheWarnings, type Workspace } from '@ctxgraph/workspace';
import { analysedPaths } from '../projects/analysed-paths';
import { checkComplete } from '../projects/partial-checkout';
import { cachedModules, type ParsedFiles } from './cached-modules';
import { cacheKeys, type CacheKeys } from './keys';
import type { GraphMemory } from './memory';
import type { GraphOptions } from './options';

export interface Survey {
  workspace: Workspace;
  /** The files that the graph covers. */
  paths: string[];
  parsed: ParsedFiles;
  keys: CacheKeys;
  memory: GraphMemory | undefined;
  warnings: string[];
}

export async function surveyWorkspace(
  workspace: Workspace,
  options: GraphOptions,
): Promise<Survey> {
  const { files } = workspace;
  const warnings = [...checkComplete(workspace), ...trackedCacheWarnings(workspace.root)];
  const paths = analysedPaths(workspace);
  const code = paths.filter(
    (path) => (isParsed(path) || isOtherLanguage(path)) && files.isRegular(path),
  );
  const parsed = await cachedModules(files, code, options, warnings);
  if (options.writeCache) files.memory.save();
  return {
    workspace,
    paths,
    parsed,
    memory: options.memory,
    keys: cacheKeys(workspace, code, parsed.digest),
    warnings,
  };
}
