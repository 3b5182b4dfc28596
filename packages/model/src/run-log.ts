/** What `ctx tests --record` and the recorder inside the tests' processes say to each other. */

/** Names the folder that holds the plan and takes the logs. Without it, the recorder does nothing. */
export const LOG_FOLDER = 'CTX_RECORD';
export const PLAN_FILE = 'plan.json';
export const LOG_EXTENSION = '.log';
/** The text of each script that ran is saved once, under its digest. */
export const SCRIPT_EXTENSION = '.script';

/** All paths here and in the logs are absolute. */
export interface RecorderPlan {
  root: string;
  runner: string;
  tests: string[];
  /** The names of the workspace's packages, of which `node_modules` may hold copies. */
  packages: string[];
}

/**
 * On whose behalf a span of time runs: a test file; a span, for a process or thread that it
 * started; the test files that import what is being loaded; or every test file of the realm.
 */
export type SpanOwner = { test: string } | { parent: string } | 'importers' | 'everyone';

/** A function of a script as V8 saw it, by offsets in the text that V8 compiled. */
export type FunctionRange = [start: number, end: number, hasRun: boolean];

export interface ScriptRun {
  path: string;
  digest: string;
  /** Whether its top level ran. */
  isLoaded: boolean;
  /** Those that ran, and those directly inside them. */
  functions: FunctionRange[];
}

/** What happened in a span since it was opened, or since its last slice. */
export interface Slice {
  scripts: ScriptRun[];
  /** `isDirect` is set where the workspace's own code asked, and no library. */
  reads: { path: string; isFolder: boolean; isDirect: boolean }[];
  /** Those of the plan's packages that ran from a copy in `node_modules`. */
  copies: string[];
}

export type LogLine =
  /** The spans of one realm share their loaded modules. */
  | { kind: 'open'; span: string; realm: string; owner: SpanOwner }
  | ({ kind: 'slice'; span: string } & Slice)
  /** `hasSurvivors` is set if a process that it started is still running. */
  | { kind: 'close'; span: string; hasSurvivors: boolean }
  /** The span cannot be trusted. */
  | { kind: 'fault'; span: string; message: string }
  /** Code of the workspace that the runner loaded for itself, such as a global setup. */
  | { kind: 'runner'; paths: string[] };

/** `NODE_OPTIONS`, with a module that every process is to load first. */
export function withPreload(options: string | undefined, module: string): string {
  const preload = `--require ${JSON.stringify(module)}`;
  return options?.includes(preload) ? options : `${options ?? ''} ${preload}`.trim();
}
