import type { RuleName } from '@ctxgraph/workspace';

export type Severity = 'error' | 'warning';

export interface Finding {
  rule: RuleName;
  severity: Severity;
  file: string;
  line: number;
  /** The cause. */
  message: string;
  fix: string;
  /** What it is about, free of lines and counts, so that a baseline knows it again. */
  subject: string;
}
