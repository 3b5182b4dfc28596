/** All that we know of one coding agent. Each file in `clients/` fills this in. */

import type { JsonObject, Workspace } from '@ctxgraph/workspace';
import type { Instructions, Loading } from './instructions';

export interface Agent {
  /** As `--agents` and JSON spell it. */
  name: string;
  title: string;
  /** Globs of the files, beside `AGENTS.md`, that it takes instructions from. */
  instructions: string[];
  /** The names of those that it loads for every task. */
  alwaysLoaded: string[];
  /** Its own name for an `AGENTS.md`, which binds the folder that holds it. */
  folderFile?: string;
  /** What it asks of the front matter of files with this ending. */
  frontMatter?: { ending: string; required?: string[]; notYaml?: RegExp };
  /** What it loads when it works in a folder, for `ctx report`. */
  loading?: (instructions: Instructions, folder: string) => Loading;
  /** Why it would cut or miss an `AGENTS.md` or its override, for `ctx check`. */
  obstacles?: (instructions: Instructions, file: string) => Obstacle[];
  /** The files in a folder that it reads only while no `AGENTS.md` is there, and how to keep them. */
  fallbacks?: (instructions: Instructions, folder: string) => { paths: string[]; fix: string };
  /** Globs of its settings that start hooks or servers, from the folder in which it works. */
  starters?: string[];
  /** What `ctx init --agents` adds to its settings. */
  settings?: (workspace: Workspace) => Setting[];
  /** What it adds in each project, where the agent reads only the settings of the folder in which it starts. */
  projectSettings?: (folder: string) => Setting[];
  /** The folder in which it finds a repository's skills. */
  skills: string;
  /** The paths that show that a repository uses it. */
  signs?: string[];
  /** The names of a folder's rules, of which it takes the first; `AGENTS.md` if not given. */
  ruleNames?: string[];
  peer?: Peer;
  hook?: HookDialect;
}

export interface Obstacle {
  rule: 'over-budget' | 'not-loaded';
  severity: 'error' | 'warning';
  line: number;
  message: string;
  fix: string;
}

/** One entry in a settings file. What the user has put there already stays. */
export type Setting = { file: string; keys: string[] } & (
  | { kind: 'value'; value: unknown }
  /** An item of a list, unless the list's JSON matches `present`. */
  | { kind: 'item'; value: unknown; present: RegExp }
  /** One more name, where a name or a list may stand, and `usual` applies if nothing does. */
  | { kind: 'name'; value: string; usual: string }
  /** A whole file, which is ours. */
  | { kind: 'file'; value: string }
  | { kind: 'toml-table'; value: Record<string, string | string[]> }
);

/** `bare` is the start of a subagent that loads no instruction file. */
export type Occasion = { kind: 'start' } | { kind: 'bare' } | Edited;

export interface Edited {
  kind: 'edit';
  /** Absolute, or from the folder in which the agent works. */
  paths: string[];
  /** Whether the client has by now loaded what it loads on demand for a folder. */
  loadsRules: (workspace: Workspace, folder: string) => boolean;
}

/** How `ctx review` asks it, in a way that lets it change nothing. */
export interface Peer {
  program: string;
  /** How to get it. */
  install: string;
  /** @param options `scratch` is an empty folder. */
  call: (options: { model: string | undefined; scratch: string }) => PeerCall;
}

export interface PeerCall {
  args: string[];
  env?: Record<string, string>;
  /** To be written first, by absolute path. */
  files?: Record<string, string>;
  /** The workspace root if not given. */
  cwd?: string;
}

export interface HookDialect {
  /** `undefined` for an event of another agent, or one that we have nothing to add to. */
  read: (event: JsonObject) => Occasion | undefined;
  answer: (event: JsonObject, context: string) => object;
}
