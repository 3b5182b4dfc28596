import type { Workspace } from '@ctxgraph/workspace';
import type { NxGraph } from '../projects/nx-api';
import type { Setup } from '../tools/set-up';
import type { ParsedFiles } from './cached-modules';
import type { CacheKeys } from './keys';
import type { GraphMemory } from './memory';

/** What is known of a workspace before any file is parsed. */
export interface Surveyed {
  workspace: Workspace;
  /** The files that the graph covers. */
  paths: string[];
  keys: CacheKeys;
  memory: GraphMemory | undefined;
}

/** Enough to tell whether a graph would be the same as before. */
export interface Survey extends Surveyed {
  parsed: ParsedFiles;
  /** Set on a first run that had threads to spare. */
  early: Promise<EarlySetup> | undefined;
  warnings: string[];
}

export interface EarlySetup {
  setup: Setup;
  /** What Nx said. The key of its cache needs every module, so it is not stored yet. */
  asked: NxGraph | undefined;
}
