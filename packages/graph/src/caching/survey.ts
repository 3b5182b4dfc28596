/** The cheap first half of building a graph: enough to tell whether it would be the same as before. */

import { isOtherLanguage, isParsed } from '@ctxgraph/model';
import { nameOf, trackedCacheWarnings, type Workspace } from '@ctxgraph/workspace';
import { analysedPaths } from '../projects/analysed-paths';
import { checkComplete } from '../projects/partial-checkout';
import { cachedModules } from './cached-modules';
import { cacheKeys } from './keys';
import type { GraphOptions } from './options';
import type { Survey } from './survey-types';

/** Only a guess at what will be evaluated. A config of another name is parsed twice. */
const LIKE_CONFIG = /\b(config|conf|preset|workspace|shared|base)\.\S*[jt]s$|rc\.[cm]?js$/;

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
  const keys = cacheKeys(workspace, code, () => parsed.digest());
  const surveyed = { workspace, paths, keys, memory: options.memory };
  let early: Survey['early'];
  const parsed: Survey['parsed'] = await cachedModules(files, code, options, warnings, {
    reserves: (path) => isOtherLanguage(path) || LIKE_CONFIG.test(nameOf(path)),
    work(moduleAt) {
      early = import('./early-setup').then(({ setUpEarly }) =>
        setUpEarly(surveyed, code, moduleAt, options),
      );
      // An error waits for the analysis, which meets it where any other run would.
      return Promise.allSettled([early]);
    },
  });
  if (options.writeCache) files.memory.save();
  return { ...surveyed, parsed, early, warnings };
}
