import type { Workspace } from '@ctxgraph/workspace';
import type { DeclaredProject } from '../model';

/** All that we know of one ecosystem. Each file in this folder fills this in. */
export interface Language {
  /** The endings of its source files, without the dot. */
  endings: string[];
  /** Finds its projects in its manifests. It runs nothing. */
  projects?: (workspace: Workspace, warnings: string[]) => DeclaredProject[];
}
