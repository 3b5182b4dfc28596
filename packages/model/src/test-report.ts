/** How an ecosystem's tool tells which tests it ran. Each ecosystem's `report.ts` fills this in. */

import type { Files } from '@ctxgraph/workspace';

export interface TestReport {
  /** Whether a file that passes for a test has any for the tool to run. A base class has none. */
  holdsTests: (path: string, files: Files) => boolean;
  /** Whether a file that passes for a helper is a test to this tool. */
  isUnmarkedTest?: (path: string, files: Files) => boolean;
  ask?: (question: Question) => Request;
  /** Whether the tool ended with this code only because it had no test to run. */
  foundNothing?: (code: number, output: string) => boolean;
  read: (run: EndedRun, project: TestedProject) => Results;
}

export interface Question {
  /** The tool's command; empty if a script or an Nx target starts it, which takes no arguments. */
  args: string[];
  /** An empty folder for reports, as an absolute path. */
  scratch: string;
  /** Whether single files will be asked about. */
  byFile: boolean;
}

/** Takes each line with its line end, and at last `undefined`. Gives what to show now. */
export type LineFilter = (line: string | undefined) => string;

export interface Request {
  args?: string[];
  env?: Record<string, string>;
  /** Spares the user what only this request makes the tool print. Each stream gets its own. */
  newFilter?: () => LineFilter;
}

export interface EndedRun extends Pick<Question, 'args' | 'scratch'> {
  files: Files;
  /** The standard output and then the standard error, without colours. */
  output: string;
  /** In milliseconds. A report from before then is an earlier run's. */
  startedAt: number;
}

export interface TestedProject {
  /** As its tool calls it. */
  name: string;
  root: string;
  /** Its files in the tool's languages. */
  sources: string[];
  /** The sources that hold tests. */
  tests: string[];
}

export type Status = 'passed' | 'failed' | 'skipped';
/** `absent`: the report shows that no test ran. `unknown`: nothing shows whether one did. */
export type Verdict = Status | 'absent' | 'unknown';

export interface Results {
  all: Verdict;
  /** `undefined` where the report does not go by file, and nothing suggests that one is left out. */
  of: (path: string) => Verdict | undefined;
}

/** One failure fails a group of tests, and else one pass passes it. */
export function verdictOfAll(verdicts: (Verdict | undefined)[]): Verdict {
  const order = ['failed', 'passed', 'unknown', 'skipped'] as const;
  return order.find((verdict) => verdicts.includes(verdict)) ?? 'absent';
}
