/** Registers the hook and the MCP server with each agent, in the workspace's own settings. */

import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import {
  asArray,
  asObject,
  asStrings,
  binary,
  didYouMean,
  InputError,
  messageOf,
  shellLine,
  type Workspace,
} from '@ctxgraph/workspace';
import { parse as parseToml } from 'smol-toml';
import type { Edits } from './edits';

interface Server {
  command: string;
  args: string[];
}

const AGENTS: Record<string, (edits: Edits, server: Server, workspace: Workspace) => void> = {
  claude(edits, server, workspace) {
    addServer(edits, '.mcp.json', server);
    // A hook runs after every edit, so it skips the package manager where there is a plain link.
    const command =
      workspace.tooling.packageManager === 'yarn'
        ? `cd "$CLAUDE_PROJECT_DIR" && ${shellLine(binary(workspace, 'ctx'))} hook`
        : '"$CLAUDE_PROJECT_DIR"/node_modules/.bin/ctx hook';
    const hooks = [{ type: 'command', command, timeout: 30 }];
    const entries = {
      SessionStart: { hooks },
      SubagentStart: { hooks },
      PostToolUse: { matcher: 'Edit|Write', hooks },
    };
    for (const [event, entry] of Object.entries(entries)) {
      const [file, keys] = ['.claude/settings.json', ['hooks', event]];
      const isThere = /\bctx(\.js)?\\?"? hook\b/.test(
        JSON.stringify(asArray(edits.value(file, keys))),
      );
      edits.include(file, keys, isThere ? [] : [entry]);
    }
  },
  gemini(edits, server) {
    const [file, keys] = ['.gemini/settings.json', ['context', 'fileName']];
    addServer(edits, file, server);
    const names = asStrings(edits.value(file, keys) ?? 'GEMINI.md');
    if (!names.includes('AGENTS.md')) edits.set(file, keys, [...names, 'AGENTS.md']);
  },
  cursor(edits, server) {
    addServer(edits, '.cursor/mcp.json', {
      ...server,
      args: [...server.args, '--cwd', '${workspaceFolder}'],
    });
  },
  codex(edits, { command, args }) {
    const file = '.codex/config.toml';
    const read = (): unknown => {
      try {
        return asObject(parseToml(edits.text(file)).mcp_servers).ctx;
      } catch (error) {
        throw new InputError(
          `${file}:${String(asObject(error).line)}: ${messageOf(error).split('\n')[0]}`,
        );
      }
    };
    const table = [
      '[mcp_servers.ctx]',
      `command = ${JSON.stringify(command)}`,
      `args = ${JSON.stringify(args).replaceAll('","', '", "')}`,
    ];
    edits.appendLines(
      file,
      edits.exists(file) ? ['', ...table] : table,
      read() === undefined ? /(?!)/ : /^/,
    );
    // An inline `mcp_servers = { … }` cannot be extended by a table, which shows here.
    read();
  },
};

export function wireAgents(edits: Edits, workspace: Workspace, names: string[]): void {
  if (workspace.root === realpathSync(homedir())) {
    throw new InputError(
      'This workspace is your home folder, where settings apply to every project. ctx does not edit those.',
    );
  }
  const [command = '', ...args] = binary(workspace, 'ctx').concat('mcp');
  for (const name of names) {
    const wire = Object.hasOwn(AGENTS, name) ? AGENTS[name] : undefined;
    if (!wire) {
      throw new InputError(
        `Unknown agent "${name}". Choose from ${Object.keys(AGENTS).join(', ')}.${didYouMean(name, Object.keys(AGENTS))}`,
      );
    }
    wire(edits, { command, args }, workspace);
  }
}

/** A server of this name that the user has set up stays as it is. */
function addServer(edits: Edits, file: string, server: Server): void {
  const keys = ['mcpServers', 'ctx'];
  edits.set(file, keys, edits.value(file, keys) ?? server);
}
