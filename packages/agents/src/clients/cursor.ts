import { join } from 'node:path';
import { asObject, asStrings } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { hookIn, modelFlag, serverIn } from '../agent/dialects';
import { hookCommand, serverAt } from '../agent/start';

const HOOKS = '.cursor/hooks.json';
const SERVER = serverAt('${workspaceFolder}');

export const cursor: Agent = {
  name: 'cursor',
  title: 'Cursor',
  instructions: ['**/.cursorrules', '**/.cursor/rules/**/*.{md,mdc}'],
  alwaysLoaded: ['.cursorrules'],
  // Cursor writes globs without quotes, which is no YAML, and reads them so.
  frontMatter: { ending: '.mdc', notYaml: /^(globs|description):.*(\n([ \t]+\S|- ).*)*/gm },
  starters: [HOOKS, '.cursor/mcp.json'],
  skills: '.agents/skills',
  signs: ['.cursor', '.cursorrules'],
  settings: () => [
    serverIn('.cursor/mcp.json', {
      ...SERVER,
      args: [...SERVER.args, '--cwd', '${workspaceFolder}'],
      env: { CLAUDE_PROJECT_DIR: '${workspaceFolder}' },
    }),
    { kind: 'value', file: HOOKS, keys: ['version'], value: 1 },
    hookIn(HOOKS, 'postToolUse', { command: hookCommand('cursor'), matcher: 'Write', timeout: 30 }),
  ],
  hook: {
    read({ hook_event_name: name, tool_name: tool, tool_input: input }) {
      const { file_path: path, path: other } = asObject(input);
      return name === 'postToolUse' && /Write|Edit|Replace/.test(String(tool))
        ? { kind: 'edit', paths: asStrings(path ?? other), loadsRules: () => true }
        : undefined;
    },
    answer: (_, context) => ({ additional_context: context }),
  },
  peer: {
    program: 'cursor-agent',
    install: 'see https://cursor.com/docs/cli/installation',
    // Its flags were not seen to hold, so it also starts in an empty folder that denies the rest.
    call: ({ model, scratch }) => ({
      args: ['-p', '--mode', 'ask', '--trust', '--output-format', 'text', ...modelFlag(model)],
      cwd: scratch,
      files: {
        [join(scratch, '.cursor/cli.json')]: JSON.stringify({
          permissions: { allow: [], deny: ['Shell(*)', 'Write(**)', 'Write(/**)', 'Mcp(*:*)'] },
        }),
      },
    }),
  },
};
