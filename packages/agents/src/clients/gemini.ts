import { join } from 'node:path';
import { asObject, asStrings, joinPath, relativePath } from '@ctxgraph/workspace';
import type { Agent, Setting } from '../agent/agent';
import { hookGroups, hookSpecificAnswer, modelFlag, serverIn } from '../agent/dialects';
import { hookCommand, serverAt } from '../agent/start';

const SETTINGS = '.gemini/settings.json';
const OWN_NAME = 'GEMINI.md';

export const gemini: Agent = {
  name: 'gemini',
  title: 'Gemini CLI',
  instructions: [`**/${OWN_NAME}`],
  alwaysLoaded: [OWN_NAME],
  folderFile: OWN_NAME,
  starters: [SETTINGS],
  skills: '.agents/skills',
  signs: ['.gemini', OWN_NAME],
  loading(instructions, folder) {
    const path = joinPath(folder, SETTINGS);
    const { context } = instructions.workspace.files.readJson(path) ?? {};
    const names = asStrings(asObject(context).fileName ?? OWN_NAME);
    const reason = `context.fileName in ${path} does not name it`;
    return { ...instructions.withImports(folder, names, reason), limit: {} };
  },
  settings: () => settingsIn('.'),
  projectSettings: settingsIn,
  hook: {
    read({ hook_event_name: name, tool_name: tool, tool_input: input }) {
      if (name === 'SessionStart') return { kind: 'start' };
      return name === 'AfterTool' && (tool === 'replace' || tool === 'write_file')
        ? { kind: 'edit', paths: asStrings(asObject(input).file_path), loadsRules: () => true }
        : undefined;
    },
    answer: hookSpecificAnswer,
  },
  peer: {
    program: 'gemini',
    install: 'npm install -g @google/gemini-cli',
    call({ model, scratch }) {
      const policy = join(scratch, 'read-only.toml');
      return { args: ['--policy', policy, ...modelFlag(model)], files: { [policy]: READ_ONLY } };
    },
  },
};

/** Its mode "plan" writes files, and so does its default. */
const READ_ONLY = `[[rule]]
toolName = "*"
decision = "deny"
priority = 900

[[rule]]
toolName = ["read_file", "list_directory", "glob", "grep_search"]
decision = "allow"
priority = 950
`;

function settingsIn(folder: string): Setting[] {
  const file = joinPath(folder, SETTINGS);
  // It runs hooks and servers in the folder whose settings it has read.
  const root = folder === '.' ? '.' : relativePath(folder, '.');
  return [
    // Without `trust` it does not offer the tools when headless. They only read.
    serverIn(file, { ...serverAt(root), trust: true }),
    { kind: 'name', file, keys: ['context', 'fileName'], value: 'AGENTS.md', usual: OWN_NAME },
    // Its timeouts are in milliseconds.
    ...hookGroups(
      file,
      hookCommand('gemini', root),
      { SessionStart: null, AfterTool: 'replace|write_file' },
      30_000,
    ),
  ];
}
