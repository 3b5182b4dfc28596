import { asArray, asObject, asStrings } from '@ctxgraph/workspace';
import type { Agent } from '../agent/agent';
import { hookIn, hookSpecificAnswer, pathsInPatch, serverIn } from '../agent/dialects';
import { hookCommand, serverAt } from '../agent/start';

const HOOKS = '.github/hooks/ctx.json';

const EDIT_TOOLS = [
  // Of the CLI and the cloud agent.
  ...['edit', 'create', 'str_replace_editor', 'apply_patch'],
  // Of VS Code, which has `apply_patch` too.
  ...[
    'create_file',
    'replace_string_in_file',
    'multi_replace_string_in_file',
    'insert_edit_into_file',
    'editFiles',
  ],
];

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
    read(event) {
      const paths = editedPaths(
        event.toolName ?? event.tool_name,
        event.toolArgs ?? event.tool_input,
      );
      const isAfter = (event.hook_event_name ?? 'PostToolUse') === 'PostToolUse';
      return isAfter && paths.length > 0
        ? { kind: 'edit', paths, loadsRules: () => false }
        : undefined;
    },
    // VS Code names the event, and reads the answer as Claude Code does.
    answer: (event, additionalContext) =>
      event.hook_event_name === undefined
        ? { additionalContext }
        : { additionalContext, ...hookSpecificAnswer(event, additionalContext) },
  },
};

/** The hook runs after every tool, and those that only read have the same arguments. */
function editedPaths(tool: unknown, given: unknown): string[] {
  if (typeof tool !== 'string' || !EDIT_TOOLS.includes(tool)) return [];
  // Arguments come as an object, as JSON in a string, or as the bare text of a patch.
  const input: unknown =
    typeof given === 'string' && /^\s*["{]/.test(given) ? JSON.parse(given) : given;
  if (typeof input === 'string') return pathsInPatch(input);
  const args = asObject(input);
  if (args.command === 'view') return [];
  const paths = [
    ...[args, ...asArray(args.replacements).map(asObject)].flatMap(({ path, filePath }) =>
      asStrings(path ?? filePath),
    ),
    ...asStrings(args.files),
    ...pathsInPatch(args.input ?? args.patch),
  ];
  return [...new Set(paths)];
}
