import { asObject, folderOf, joinPath, nameOf, tryGit } from '@ctxgraph/workspace';
import type { Agent, Obstacle } from '../agent/agent';
import { hookGroups, hookSpecificAnswer, modelFlag, pathsInPatch } from '../agent/dialects';
import { downTo, type Instructions, type Loading } from '../agent/instructions';
import { hookCommand, SERVER } from '../agent/start';

const LIMIT_BYTES = 32 * 1024;
const CONFIG = '.codex/config.toml';
const HOOKS = '.codex/hooks.json';
const OVERRIDE = 'AGENTS.override.md';

export const codex: Agent = {
  name: 'codex',
  title: 'Codex',
  instructions: [`**/${OVERRIDE}`],
  alwaysLoaded: [OVERRIDE],
  loading,
  obstacles,
  fallbacks: (instructions, folder) => ({
    paths: instructions.present(folder, fallbackNames(instructions, folder)).slice(0, 1),
    fix: 'Move its rules into AGENTS.md, outside the generated block.',
  }),
  starters: [CONFIG, HOOKS],
  skills: '.agents/skills',
  signs: ['.codex'],
  ruleNames: [OVERRIDE, 'AGENTS.md'],
  settings: ({ root }) => [
    { kind: 'toml-table', file: CONFIG, keys: ['mcp_servers', 'ctx'], value: { ...SERVER } },
    ...hookGroups(HOOKS, hookCommand('codex', rootForShell(root)), {
      SessionStart: null,
      PostToolUse: 'apply_patch',
    }),
  ],
  hook: {
    read({ hook_event_name: name, tool_name: tool, tool_input: input }) {
      if (name === 'SessionStart') return { kind: 'start' };
      return name === 'PostToolUse' && tool === 'apply_patch'
        ? { kind: 'edit', paths: pathsInPatch(asObject(input).command), loadsRules: () => false }
        : undefined;
    },
    answer: hookSpecificAnswer,
  },
  peer: {
    program: 'codex',
    install: 'npm install -g @openai/codex',
    call: ({ model }) => ({
      args: [
        'exec',
        '--sandbox',
        'read-only',
        '-c',
        'approval_policy="never"',
        '--ephemeral',
        '--skip-git-repo-check',
        '--disable',
        'hooks',
        ...modelFlag(model),
        '-',
      ],
    }),
  },
};

/** Hooks run in the folder in which Codex started. Outside git, only that folder's settings count. */
function rootForShell(root: string): string {
  const prefix = tryGit(root, 'rev-parse', '--show-prefix');
  if (prefix === undefined) return '.';
  return `$(git rev-parse --show-toplevel)/${prefix.replace(/["$`\\]/g, '\\$&')}`.slice(0, -1);
}

/** The nearest setting wins. One in the user's home folder is not seen. */
function settingIn(
  instructions: Instructions,
  folder: string,
  pattern: RegExp,
): string | undefined {
  return downTo(folder)
    .flatMap((step) => instructions.present(step, [CONFIG]))
    .flatMap((path) => {
      const [topLevel = ''] = instructions.load(path).text.split(/^\s*\[/m);
      return pattern.exec(topLevel.replace(/(^|[\s,])#.*/g, '$1'))?.[1] ?? [];
    })
    .at(-1);
}

function limitIn(instructions: Instructions, folder: string): number {
  const stated = settingIn(instructions, folder, /^\s*project_doc_max_bytes\s*=\s*([\d_]+)/m);
  return Number(stated?.replaceAll('_', '') ?? LIMIT_BYTES);
}

/** The names that it tries in a folder without an `AGENTS.md`. */
function fallbackNames(instructions: Instructions, folder: string): string[] {
  const list = settingIn(
    instructions,
    folder,
    /^\s*project_doc_fallback_filenames\s*=\s*\[([^\]]*)/m,
  );
  return (list?.match(/"[^"]+"|'[^']+'/g) ?? []).map((quoted) => quoted.slice(1, -1));
}

function loading(instructions: Instructions, folder: string): Loading {
  const names = [OVERRIDE, 'AGENTS.md', ...fallbackNames(instructions, folder)];
  const paths = downTo(folder).flatMap((step) => instructions.present(step, names).slice(0, 1));
  // One budget for the chain, spent from the root down: the nearest file is the one cut.
  const bytes = limitIn(instructions, folder);
  let left = bytes;
  const files = paths.map((path) => {
    const file = instructions.load(path);
    const text = Buffer.from(file.text).toString('utf8', 0, Math.max(0, left));
    left -= file.bytes;
    return { ...file, text, overLimit: left < 0 };
  });
  const neverLoaded = instructions
    .around(folder)
    .filter((path) => !paths.includes(path))
    .map((path) => ({
      path,
      reason:
        instructions.present(folderOf(path), [OVERRIDE]).length > 0
          ? `${OVERRIDE} beside it is read instead`
          : `Codex reads nothing below the folder it starts in${instructions.hasHook(HOOKS) ? '; the ctx hook brings it on the first edit there' : ''}`,
    }));
  return { limit: { bytes }, files, onDemand: [], neverLoaded };
}

function obstacles(instructions: Instructions, file: string): Obstacle[] {
  const folder = folderOf(file);
  // A personal override is ignored by git, and is nobody else's concern.
  if (nameOf(file) !== OVERRIDE && instructions.workspace.files.has(joinPath(folder, OVERRIDE))) {
    return [
      {
        rule: 'not-loaded',
        severity: 'warning',
        line: 1,
        message: `Codex reads ${OVERRIDE} beside it instead.`,
        fix: 'Merge the two, or remove the override.',
      },
    ];
  }
  const { files, limit } = loading(instructions, folder);
  const own = files.find(({ path }) => path === file);
  if (!own?.overLimit) return [];
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  return [
    {
      rule: 'over-budget',
      severity: 'error',
      line: own.text.split('\n').length,
      message: `Codex cuts it here: with the files above it, it makes ${total} bytes, and the limit is ${String(limit.bytes)}.`,
      fix: `Shorten it or the files above it, or raise project_doc_max_bytes in ${CONFIG}.`,
    },
  ];
}
