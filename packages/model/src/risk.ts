/** How far an edit can ripple, and why. */

export type RiskLevel = 'low' | 'medium' | 'high' | 'unknown';

/** Why a file may have users that the graph lacks. */
export type HiddenCause =
  | 'unparsed'
  | 'unfollowed-import'
  | 'unimported'
  | 'only-by-name'
  | 'also-by-name'
  | 'only-tests'
  | 'passed-on'
  | 'needs-no-import'
  | 'skipped-here'
  | 'skipped-in-dependent';

export type RiskReason =
  /** Direct users: files, those of them in other projects, the names that they take, and those projects. A project has no count of files. */
  | { kind: 'users'; files: number; foreignFiles: number; names: number; projects: number }
  /** Users in examples and documentation sites, which are counted apart. */
  | { kind: 'examples'; files: number }
  /** For a file in a language that is not parsed: how many projects use its own. */
  | { kind: 'project-users'; projects: number }
  | { kind: 'hidden'; cause: HiddenCause }
  | {
      kind:
        | 'no-other-project'
        | 'published'
        | 'entry-point'
        | 'has-entry-points'
        | 'used-outside'
        | 'run-from-outside'
        | 'stated-link'
        | 'generator-source'
        | 'untested'
        | 'in-cycle';
    };

export interface Risk {
  level: RiskLevel;
  reasons: RiskReason[];
}
