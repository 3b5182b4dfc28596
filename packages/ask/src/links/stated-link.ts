import type { AssessedProject } from '@ctxgraph/graph';

/** A link from files to projects or tests that a setting states, and no import shows. */
export interface StatedLink {
  matches: (path: string) => boolean;
  projects: AssessedProject[];
  tests: string[];
  /** What the file is to them, as in `is an input of web:test`. */
  cause: string;
  /**
   * Set for the config's `affects`, which says all that depends on a file outside every project.
   * `false` if the entry names nothing that exists.
   */
  isComplete?: boolean;
}
