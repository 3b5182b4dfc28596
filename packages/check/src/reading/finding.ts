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
  /** For one of the imports between two packages: the importing one. */
  pair?: string;
  /** What would mend it, where git knows. */
  rewrites?: Rewrite[];
}

export interface Rewrite {
  line: number;
  /** How often `from` stands earlier in that line. Unlike a column, this holds in any encoding. */
  skip: number;
  from: string;
  /** Quoted or escaped for its place. */
  to: string;
  /** A digest of the text in which it was found. */
  source: string;
}

const OF_IMPORTS: RuleName[] = [
  'undeclared-dependency',
  'cross-package-import',
  'cycle',
  'boundary',
  'banned-library',
];

export function isAboutImports({ rule }: Finding): boolean {
  return OF_IMPORTS.includes(rule);
}
