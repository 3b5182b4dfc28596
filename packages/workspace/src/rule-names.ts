/** The rules of `ctx check`, whose severities the config sets. */
export const RULES = [
  'stale',
  'dead-path',
  'dead-command',
  'wrong-count',
  'over-budget',
  'not-loaded',
  'duplicate-rule',
  'bad-front-matter',
  'undeclared-dependency',
  'cross-package-import',
  'cycle',
  'boundary',
  'banned-library',
  'published-document',
  'bad-record',
  'unreadable',
  'bad-config',
] as const;
export type RuleName = (typeof RULES)[number];
