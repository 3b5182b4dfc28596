import { wantsBridges } from '@ctxgraph/documents';
import { replaceInProse } from '@ctxgraph/knowledge';
import {
  asObject,
  asString,
  contentAt,
  folderOf,
  isInside,
  joinPath,
  lineAt,
  nameOf,
  relativePath,
  type JsonObject,
} from '@ctxgraph/workspace';
import type { Agent, Edited, Obstacle, Occasion, Setting } from '../agent/agent';
import {
  hasReadNear,
  HOOK_CHARACTERS,
  hookGroups,
  hookSpecificAnswer,
  modelFlag,
  serverIn,
} from '../agent/dialects';
import { downTo, type Instructions, type LoadedFile, type Loading } from '../agent/instructions';
import { hookCommand } from '../agent/start';

const ADVISED_LINES = 200;
const SETTINGS = '.claude/settings.json';
const OWN_NAMES = ['CLAUDE.md', '.claude/CLAUDE.md', 'CLAUDE.local.md'];

export const claude: Agent = {
  name: 'claude',
  title: 'Claude Code',
  instructions: ['**/CLAUDE.md', '**/.claude/rules/**/*.{md,mdc}'],
  alwaysLoaded: ['CLAUDE.md'],
  folderFile: 'CLAUDE.md',
  loading,
  obstacles,
  starters: [SETTINGS, '.mcp.json'],
  skills: '.claude/skills',
  signs: ['.claude', 'CLAUDE.md'],
  settings: () => [serverIn('.mcp.json'), ...hooksIn('.')],
  projectSettings: hooksIn,
  hook: { read: occasionOf, answer: hookSpecificAnswer },
  peer: {
    program: 'claude',
    install: 'npm install -g @anthropic-ai/claude-code',
    call: ({ model }) => ({
      args: [
        '-p',
        '--tools',
        'Read,Grep,Glob',
        '--strict-mcp-config',
        '--settings',
        '{"disableAllHooks":true}',
        ...modelFlag(model),
      ],
    }),
  },
};

function loading(instructions: Instructions, folder: string): Loading {
  const loaded = found(instructions, folder);
  return {
    ...loaded,
    limit: { linesPerFile: ADVISED_LINES },
    files: loaded.files.map((file) => ({
      ...file,
      text: replaceInProse(file.text, /<!--[^]*?-->\n?/g, () => ''),
      overLimit: file.lines > ADVISED_LINES,
    })),
  };
}

function found(instructions: Instructions, folder: string): Omit<Loading, 'limit'> {
  const [shadow] = downTo(folder).flatMap((step) => instructions.present(step, OWN_NAMES));
  const loaded = instructions.withImports(
    folder,
    shadow === undefined ? ['AGENTS.md', 'CLAUDE.md'] : OWN_NAMES,
    `with ${shadow}, Claude Code reads it only if a CLAUDE.md imports it`,
  );
  // An import from above the folder in which it starts waits for the user's approval.
  const isExternal = ({ path, importedBy }: LoadedFile): boolean =>
    importedBy !== undefined && !isInside(folder, path);
  const external = loaded.files.filter(isExternal).map(({ path }) => ({
    path,
    reason:
      instructions.hasHook(joinPath(folder, SETTINGS)) && nameOf(path) === 'AGENTS.md'
        ? 'an import from above this folder needs approval; the ctx hook brings it instead'
        : 'an import from above this folder needs approval',
  }));
  return {
    ...loaded,
    files: loaded.files.filter((file) => !isExternal(file)),
    neverLoaded: [...external, ...loaded.neverLoaded],
  };
}

function obstacles(instructions: Instructions, file: string): Obstacle[] {
  if (nameOf(file) !== 'AGENTS.md') return [];
  const { files } = instructions.workspace;
  const loaded = found(instructions, folderOf(file));
  // A personal CLAUDE.local.md is ignored by git, and is nobody else's concern.
  const shared = loaded.files.map(({ path }) => path).filter((path) => files.has(path));
  const shadow = shared.find((path) => nameOf(path) === 'CLAUDE.md');
  const size = files.read(file).length;
  if (
    file === 'AGENTS.md' &&
    size > HOOK_CHARACTERS &&
    instructions.hasHook(SETTINGS) &&
    instructions.around('.').length > 1 &&
    loaded.files.some(({ path, importedBy }) => path === file && importedBy)
  )
    return [
      {
        rule: 'over-budget',
        severity: 'warning',
        line: lineAt(files.read(file), HOOK_CHARACTERS),
        message: `Claude Code, started in a project, gets it from the hook, which is cut here, at ${HOOK_CHARACTERS} of ${size} characters.`,
        fix: 'Shorten it, or make CLAUDE.md a link to it.',
      },
    ];
  const isCopied = shared.some((path) => files.read(path) === files.read(file));
  if (shadow === undefined || isCopied || !loaded.neverLoaded.some(({ path }) => path === file))
    return [];
  return [
    {
      rule: 'not-loaded',
      severity: 'warning',
      line: 1,
      message: `Claude Code does not read it, because of ${shadow}.`,
      fix: 'Put "@AGENTS.md" into a CLAUDE.md beside it, or run ctx index.',
    },
  ];
}

function hooksIn(folder: string): Setting[] {
  // The variable holds the folder in which it started, whose settings these are.
  const root = '${CLAUDE_PROJECT_DIR}' + (folder === '.' ? '' : `/${relativePath(folder, '.')}`);
  return hookGroups(joinPath(folder, SETTINGS), hookCommand('claude', root), {
    SessionStart: null,
    SubagentStart: null,
    PostToolUse: 'Edit|Write',
  });
}

function occasionOf(event: JsonObject): Occasion | undefined {
  const name = event.hook_event_name;
  if (name === 'SessionStart') return { kind: 'start' };
  if (name === 'SubagentStart')
    return { kind: /^(Explore|Plan|)$/.test(asString(event.agent_type) ?? '') ? 'bare' : 'start' };
  const path = asString(asObject(event.tool_input).file_path);
  if (name !== 'PostToolUse' || !/Edit|Write/.test(String(event.tool_name)) || path === undefined)
    return undefined;
  // It edits only what it has read. A new file loads a `CLAUDE.md` above it, but no `AGENTS.md`.
  const loadsRules: Edited['loadsRules'] = (workspace, folder) =>
    event.tool_name !== 'Write' ||
    wantsBridges(workspace) ||
    hasReadNear(workspace, folder, readIn(event.transcript_path));
  return { kind: 'edit', paths: [path], loadsRules };
}

function readIn(transcript: unknown): string[] {
  const text = typeof transcript === 'string' ? (contentAt(transcript)?.toString() ?? '') : '';
  return [...text.matchAll(/"name":"Read","input":\{"file_path":("(?:[^"\\]|\\.)*")/g)].map(
    ([, path = '""']) => String(JSON.parse(path)),
  );
}
