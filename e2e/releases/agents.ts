/** Does what an agent does with the settings in a workspace. */

import { join } from 'node:path';
import { environment, read, succeed } from '@ctxgraph/testing';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { parse as parseToml } from 'smol-toml';

export const MCP_SETTINGS = [
  '.mcp.json',
  '.gemini/settings.json',
  '.cursor/mcp.json',
  '.codex/config.toml',
];

interface Server {
  command: string;
  args: string[];
}

interface HookSettings {
  hooks: Record<string, { hooks: { command: string }[] }[]>;
}

/** What each hook in Claude Code's settings prints, by its event. */
export function hookAnswers(root: string): [string, string][] {
  const settings = JSON.parse(read(root, '.claude/settings.json')) as HookSettings;
  const edit = {
    tool_name: 'Edit',
    tool_input: { file_path: join(root, 'packages/lib/src/tax.ts') },
  };
  return Object.entries(settings.hooks).flatMap(([event, entries]) => {
    const input = JSON.stringify({
      hook_event_name: event,
      cwd: root,
      ...(event === 'PostToolUse' && edit),
    });
    const env = { CLAUDE_PROJECT_DIR: root };
    return entries
      .flatMap(({ hooks }) => hooks)
      .map(({ command }): [string, string] => [
        event,
        succeed(root, ['sh', '-c', command], { input, env }),
      ]);
  });
}

/** Starts the server that a settings file names, and stops it after `use`. */
export async function withServer<T>(
  root: string,
  file: string,
  use: (client: Client) => Promise<T>,
): Promise<T> {
  const { command, args } = serverIn(root, file);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({
      command,
      args: args.map((arg) => arg.replace('${workspaceFolder}', root)),
      cwd: root,
      env: environment() as Record<string, string>,
    }),
  );
  try {
    return await use(client);
  } finally {
    await client.close();
  }
}

function serverIn(root: string, file: string): Server {
  const text = read(root, file);
  const servers: unknown = file.endsWith('.toml')
    ? parseToml(text).mcp_servers
    : (JSON.parse(text) as { mcpServers: unknown }).mcpServers;
  return (servers as { ctx: Server }).ctx;
}
