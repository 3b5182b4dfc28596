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
  /** What `ctx init --agents` adds to its settings. */
  settings?: (server: Server, workspace: Workspace) => Setting[];
  hook?: HookDialect;
}

export interface Obstacle {
  rule: 'over-budget' | 'not-loaded';
  severity: 'error' | 'warning';
  line: number;
  message: string;
  fix: string;
}

/** How to start our MCP server. */
export interface Server {
  command: string;
  args: string[];
}

/** One entry in a settings file. What the user has put there already stays. */
export type Setting = { file: string; keys: string[] } & (
  | { kind: 'value'; value: unknown }
  /** An item of a list, unless the list's JSON matches `present`. */
  | { kind: 'item'; value: unknown; present: RegExp }
  /** One more name, where a name or a list may stand, and `usual` applies if nothing does. */
  | { kind: 'name'; value: string; usual: string }
  | { kind: 'toml-table'; value: Record<string, string | string[]> }
);

export type Occasion = { kind: 'start' } | { kind: 'edit'; path: string };

export interface HookDialect {
  /** `undefined` for an event of another agent, or one that we have nothing to add to. */
  read: (event: JsonObject) => Occasion | undefined;
  answer: (event: JsonObject, context: string) => object;
}

/** Most agents list their MCP servers in this shape. */
export function serverIn(file: string, server: Server): Setting {
  return { kind: 'value', file, keys: ['mcpServers', 'ctx'], value: server };
}
