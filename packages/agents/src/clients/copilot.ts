import { asObject, asStrings } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { hookIn, serverIn } from '../agent/dialects';
import { hookCommand, serverAt } from '../agent/start';

const HOOKS = '.github/hooks/ctx.json';

export const copilot: Agent = {
  name: 'copilot',
  title: 'Copilot',
  instructions: ['.github/copilot-instructions.md', '.github/instructions/**/*.md'],
  alwaysLoaded: ['copilot-instructions.md'],
  frontMatter: { ending: '.instructions.md', required: ['applyTo'] },
  starters: ['.github/hooks/*.json', '.vscode/mcp.json'],
  skills: '.agents/skills',
  signs: ['.github/copilot-instructions.md', '.github/instructions', '.github/hooks'],
  settings() {
    const command = hookCommand('copilot');
    return [
      serverIn('.mcp.json'),
      {
        kind: 'value',
        file: '.vscode/mcp.json',
        keys: ['servers', 'ctx'],
        value: serverAt('${workspaceFolder}'),
      },
      { kind: 'value', file: HOOKS, keys: ['version'], value: 1 },
      hookIn(HOOKS, 'postToolUse', {
        type: 'command',
        bash: command,
        powershell: command,
        timeoutSec: 30,
      }),
    ];
  },
  hook: {
    read({ toolName, toolArgs }) {
      if (toolName !== 'edit' && toolName !== 'create') return undefined;
      const { path } = asObject(typeof toolArgs === 'string' ? JSON.parse(toolArgs) : toolArgs);
      return { kind: 'edit', paths: asStrings(path), loadsRules: () => false };
    },
    answer: (_, additionalContext) => ({ additionalContext }),
  },
};
