/** Does what an agent does with the settings in a workspace. */

import { join } from 'node:path';
import { environment, read, succeed } from '@ctxgraph/testing';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { parse as parseToml } from 'smol-toml';

export const ALL_AGENTS = 'claude,gemini,cursor,codex,opencode,copilot';

export const MCP_SETTINGS = [
  '.mcp.json',
  '.gemini/settings.json',
  '.cursor/mcp.json',
  '.codex/config.toml',
  '.vscode/mcp.json',
  'opencode.json',
];

const EDITED = 'packages/lib/src/tax.ts';

/** For each agent but Claude Code: the settings that hold its hook, and its event after an edit. */
export const EDIT_EVENTS: Record<string, object> = {
  '.gemini/settings.json': {
    hook_event_name: 'AfterTool',
    tool_name: 'replace',
    tool_input: { file_path: EDITED },
  },
  '.codex/hooks.json': {
    hook_event_name: 'PostToolUse',
    tool_name: 'apply_patch',
    tool_input: { command: `*** Update File: ${EDITED}` },
  },
  '.cursor/hooks.json': {
    hook_event_name: 'postToolUse',
    tool_name: 'Write',
    tool_input: { file_path: EDITED },
  },
  '.github/hooks/ctx.json': { toolName: 'edit', toolArgs: { path: EDITED } },
};

export const OPENCODE_PLUGIN = '.agents/ctx-opencode.mjs';

/** What the hook in an agent's settings prints after an edit. */
export function editAnswer(root: string, file: string): string {
  const [, quoted] = /: ("[^\n]* hook --agent \w+")/.exec(read(root, file)) ?? [];
  if (quoted === undefined) throw new Error(`${file} has no hook of ours.`);
  const input = JSON.stringify({ ...EDIT_EVENTS[file], cwd: root });
  return succeed(root, ['sh', '-c', JSON.parse(quoted) as string], { input });
}

/** The result of an edit, once opencode's plugin has added to it. */
export function opencodeAnswer(root: string): string {
  const script = `
    const [plugin] = Object.values(await import('./${OPENCODE_PLUGIN}'));
    const hooks = await plugin({ directory: process.cwd() });
    const result = { output: '' };
    await hooks['tool.execute.after']({ tool: 'edit', args: { filePath: '${EDITED}' } }, result);
    console.log(result.output);`;
  return succeed(root, [process.execPath, '--input-type=module', '--eval', script]);
}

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
    tool_input: { file_path: join(root, EDITED) },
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
  const settings = (file.endsWith('.toml') ? parseToml(text) : JSON.parse(text)) as Record<
    string,
    { ctx: { command: string | string[]; args?: string[] } } | undefined
  >;
  const server = (settings.mcpServers ?? settings.mcp_servers ?? settings.servers ?? settings.mcp)
    ?.ctx;
  const [command, ...args] = [server?.command ?? [], server?.args ?? []].flat();
  if (command === undefined) throw new Error(`${file} has no server of ours.`);
  return { command, args };
}
