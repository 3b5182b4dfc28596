import type { NxGraph } from '../projects/nx-api';
import type { GraphMemory } from './memory';

export interface GraphOptions {
  /** Whether caches may be written. They are always read. */
  writeCache: boolean;
  /** Whether to store the finished graph, so that the next question need not build it. */
  keepGraph?: boolean;
  /**
   * Set if all that will be asked is who uses these files, which tests reach them, and their risk.
   * A stored graph then serves as long as no edit since can have changed that.
   */
  about?: string[] | undefined;
  /** Is handed the storing of a new graph, to do once the answer is given. Without it, that comes first. */
  later?: ((store: () => void) => void) | undefined;
  /** For a process that builds one graph after another. */
  memory?: GraphMemory | undefined;
  /** Nx's project graph, from a caller that runs inside Nx. */
  nxGraph?: NxGraph | undefined;
  onProgress?: ((done: number, total: number) => void) | undefined;
}
