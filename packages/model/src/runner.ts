/** All that we know of a test runner: which files it takes, how it is started, and how it reports. */

import { nameOf, type Files, type JsonObject } from '@ctxgraph/workspace';
import type { AliasRule } from './alias-rules';
import type { Settings } from './settings';

export interface Runner {
  /** The words that start it without a script. */
  start: string[];
  /** False if it comes with the runtime, and not from `node_modules`. */
  isInstalled?: false;
  /** How many words start it, if these begin with a way to do so. */
  startsWith: (words: string[]) => number;
  /** A command that opens its own window, and so never ends. */
  interactive?: RegExp;
  /** Packages whose import shows that a test is written for it. */
  imports: string[];
  /** Set if no other runner can run a test that imports one of those. */
  ownsImporters?: true;
  /** Whether a file of this name is a config for it, even though no script names it. */
  configs?: RegExp;
  /** The arguments that make it use such a config. */
  argumentsFor?: (config: string, context: ConfigReader) => string[][];
  /** Further arguments, for each set of tests in such a config that runs only when asked for. */
  optIn?: (config: string, context: ConfigReader) => string[][];
  options: OptionRules;
  /** For each Nx executor or Angular builder: its options as arguments from the workspace root. */
  executors?: Record<string, (options: JsonObject, projectRoot: string) => string[]>;
  /** The key of `package.json` that can hold its config. */
  manifestKey?: string;
  /** Text by which a source file shows that it holds tests. */
  inlineSign?: string;
  isForBrowsers?: boolean;
  /** Whether it also takes files that hold no test, as Mocha does with a folder. */
  takesHelpers?: boolean;
  /** What a start in this folder with these arguments would run. */
  read: (args: Arguments, folder: string, context: ConfigReader) => SuitePart[];
  /** What must follow the arguments so that it ends instead of watching. */
  once?: (args: string[]) => string[];
  /** What must follow the arguments so that it runs these paths. `undefined` if nothing can. */
  select: (paths: string[], args: string[]) => string[] | undefined;
  /** The same for its executors. */
  selectInExecutor?: (paths: string[]) => string[] | undefined;
  /** The words that run a single file which `select` cannot name. */
  alone?: (words: string[]) => string[];
  /** Whether `select` also takes a folder. */
  selectsFolders?: boolean;
  /** Absent if it cannot tell us what it ran. */
  report?: Report;
  /** Absent if the recorder cannot follow it. */
  recording?: Recording;
}

/** Each pattern matches an option's name without its dashes. */
export interface OptionRules {
  /** Options that never take the next word. */
  switches?: RegExp;
  /** Options that always take it. Any other takes it unless it looks like a test's path. */
  valued?: RegExp;
  /** Options that take every word up to the next option. */
  variadic?: RegExp;
  /** Options that watch, update snapshots or pass over tests. We leave them out. */
  unfit?: RegExp;
  /** Words that choose a mode, and whether we keep them. */
  subcommands?: Record<string, 'fit' | 'unfit'>;
  /** Short names, and the long ones that they stand for. */
  short?: Record<string, string>;
}

export interface Arguments {
  /** The values of the first of these options that is given. */
  values: (...names: string[]) => string[] | undefined;
  positionals: string[];
}

/** What a convention can ask while it reads a config. */
export interface ConfigReader {
  files: Files;
  /** A config, as its tool would get it. Without a path, empty settings. */
  settings: (path: string | undefined, key?: string) => Settings;
  /** The nearest file with one of these names, at or above a folder. */
  findUp: (folder: string, names: string[]) => string | undefined;
  /** Whether a folder gets at least this major version of a package. `undefined` if manifests and lockfiles do not tell. */
  isAtLeast: (name: string, major: number, folder: string) => boolean | undefined;
  /** The files of the workspace that these paths or specifiers mean. Outside packages drop out. */
  locate: (given: (string | undefined)[] | undefined, folder: string) => string[];
}

/** Tests with the same settings. Vitest, Jest and Playwright call these projects. */
export interface SuitePart {
  /** The folder below which it looks. */
  root: string;
  takes: (path: string) => boolean;
  /** Whether it was told to leave a file out. */
  excludes?: (path: string) => boolean;
  /** Source files that it runs if they hold tests. */
  takesInSource?: (path: string) => boolean;
  /** What it loads before each test. */
  setup: string[];
  aliases?: AliasRule[];
  /** Set if its tests drive a browser against a server. */
  server?: ServerSigns;
}

/** What a config says of the application under test. */
export interface ServerSigns {
  commands: { command: string; cwd: string }[];
  urls: string[];
}

export interface Report {
  /**
   * @param folder an empty one, as an absolute path. Whatever ends in `.report` there is read.
   * @param args those that its script gives it.
   */
  ask: (folder: string, args?: string[]) => RunnerRequest;
  read: (text: string) => Outcome[];
}

/** What to add to a runner's command, and the files that this needs in the run's folder. */
export interface RunnerRequest {
  args: string[];
  env?: Record<string, string>;
  files?: Record<string, string>;
}

/** How `ctx tests --record` gets into a runner. The recorder's side is in `plugins/src/recorder/runners`. */
export interface Recording {
  /**
   * @param start a module that loads the recorder, and exports what that offers this runner.
   * @param recorder the recorder itself, for `NODE_OPTIONS`.
   */
  ask: (start: string, recorder: string) => RunnerRequest;
  /** What it puts before a module's code, which the source map does not know of. */
  wrapper?: RegExp;
  /** The settings that name code which runs where the recorder does not see it. */
  unseenKeys?: RegExp;
}

/** What became of one test, or of a whole file. The path is absolute, or from the runner's folder. */
export interface Outcome {
  path: string;
  status: 'passed' | 'failed' | 'skipped';
  /** For a whole file: whether any of its tests was skipped. */
  hasSkipped?: boolean;
}

/** For a runner that is started by its name, and perhaps one more word. */
export function startedBy(name: RegExp, subcommand?: string): Runner['startsWith'] {
  return ([first = '', second]) => {
    if (!name.test(nameOf(first).replace(/\.[cm]?js$/, ''))) return 0;
    return subcommand === undefined ? 1 : second === subcommand ? 2 : 0;
  };
}

/** Each name with each ending that a config written in JavaScript or TypeScript may have. */
export function scriptNames(...stems: string[]): string[] {
  return stems.flatMap((stem) =>
    ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ending) => `${stem}.${ending}`),
  );
}
