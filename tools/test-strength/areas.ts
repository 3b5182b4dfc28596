/** The code in which a small fault does most harm and shows least. */

export interface Area {
  /** Globs from `packages/`, as the tests are. */
  sources: string[];
  /**
   * The quickest first, since a run ends at the first failure. They must import the source: a
   * mutant does not reach the built command.
   */
  tests: string[];
}

export const AREAS: Record<string, Area> = {
  risk: {
    sources: ['graph/src/reach/{risk,project-risk}.ts'],
    tests: ['graph/src/reach/{risk-rules,project-risk}.test.ts'],
  },
  keys: {
    sources: ['graph/src/caching/keys.ts', 'workspace/src/{cache,derived-cache}.ts'],
    tests: ['workspace/src/{cache,derived-cache}.test.ts', 'graph/src/caching/key-inputs.test.ts'],
  },
  verdicts: {
    sources: ['ask/src/tests/{run-verdict,judge-parts}.ts', 'model/src/test-report.ts'],
    tests: ['ask/src/tests/{run-verdict,judge-parts}.test.ts', 'model/src/test-report.test.ts'],
  },
  writing: {
    sources: ['workspace/src/write-atomically.ts', 'documents/src/write/{apply,splice,plan}.ts'],
    tests: [
      'workspace/src/write-atomically.test.ts',
      'documents/src/write/{apply,plan-changes}.test.ts',
      'documents/src/write/splice.test.ts',
      'documents/src/write/plan.test.ts',
    ],
  },
  hook: {
    sources: ['agents/src/{hook,session}.ts'],
    tests: ['agents/src/session.test.ts', 'agents/src/answer-hook.test.ts'],
  },
};
