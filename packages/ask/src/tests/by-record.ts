import type { Target } from '../targets/targets';
import type { Found } from './tests-for';

/** What a record of test runs makes of the graph's selection. See `recorded/`. */
export interface ByRecord {
  revise: (target: Target, found: Found) => Found;
  /** @param mayCover the tests of the suites that may cover the target without an import. */
  notesOn: (target: Target, tests: string[], mayCover: string[]) => string[];
  /** Once every target is revised. */
  summary: (selected: string[]) => string[];
}
