/** The names and paths that the plugin, its executors and its hook agree on. */

import { createHash } from 'node:crypto';

/** A project of our own, for what belongs to no other: the analysis and the root's documents. */
export const WORKSPACE_PROJECT = { name: 'ctx-workspace', root: '.ctx' };
export const ANALYSIS_TARGET = 'ctx-analyze';
export const COPY_TARGET = 'ctx-copy-facts';
export const DEFAULT_TARGET = 'agents-md';

export const FACTS_FOLDER = '.ctx/facts';
export const COPIES_FOLDER = '.ctx/copied-facts';
export const BLOCKS_FOLDER = '.ctx/blocks';

/** A file name for a project that means nothing to a glob, whatever its root is called. */
export function fileNameFor(projectRoot: string): string {
  const digest = createHash('sha1').update(projectRoot).digest('hex').slice(0, 8);
  return `${projectRoot.replace(/[^\w-]+/g, '-').slice(-60)}-${digest}.json`.replace(/^-+/, '');
}

/** Not named `NX_…`, since Nx Cloud passes those on to its agents. */
export const HOOK_FOLLOWS = 'CTX_NX_HOOK_FOLLOWS';
