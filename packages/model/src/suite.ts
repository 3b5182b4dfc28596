/** Tests that one command runs: a runner, its config, and the script or target that starts it. */
export interface Suite {
  /** `undefined` for tests that no runner is known to take, and for a script whose tests we cannot see. */
  runner: string | undefined;
  project: string | null;
  /** That of the manifest or project which starts it. */
  folder: string;
  configs: string[];
  /** What it loads before any of its tests. */
  setup: string[];
  start: SuiteStart;
  /** The settings that could not be read without running the config, and what they may hide. */
  unread: { keys: string[]; hidesFiles: boolean; hidesSetup: boolean } | undefined;
  tests: string[];
  drives: Drives | undefined;
}

/** The tests of a suite that drive a browser, a server or a process, and what they may run that way. */
export interface Drives {
  tests: string[];
  /** The projects that they run as a whole, with their config and assets. */
  projects: Driven[];
  /** The tests again, grouped by the files at which they may start code. */
  runs: { tests: string[]; starts: string[] }[];
}

export interface Driven {
  project: string | null;
  /** Set if it is a package inside that project, with tests of its own. */
  folder?: string;
  /** What shows it, as a phrase such as `its config starts the project`. */
  reason: string;
}

export interface SuiteStart {
  /** The script or target, if there is one. */
  target: string | undefined;
  /** Every script or target that starts the same tests, that one included. */
  scripts: string[];
  /**
   * What may be added to it: paths and flags; flags alone, since it names paths itself; the options
   * of an executor; or nothing, since it goes on after the runner, watches or passes over tests.
   */
  takes: 'paths' | 'flags' | 'options' | 'nothing';
  /** Whether the `test` script beside it runs it. */
  isUsual: boolean;
  /** The runner's arguments in that target. */
  args: string[];
  cwd: string;
  /** How to start the runner without the target. `undefined` if only a shell could. */
  direct:
    | {
        before: ScriptStep[];
        env: Record<string, string>;
        start: string[];
        args: string[];
        /** What it must be given to run the whole suite. */
        paths: string[];
      }
    | undefined;
}

/** What a script runs before its runner, such as a build: a command, or another script. */
export type ScriptStep =
  { cwd: string; env: Record<string, string>; words: string[] } | { script: string };
