import { replaceInProse } from '@ctxgraph/knowledge';
import {
  asObject,
  asString,
  binary,
  folderOf,
  nameOf,
  shellLine,
  type JsonObject,
  type Workspace,
} from '@ctxgraph/workspace';
import {
  serverIn,
  type Agent,
  type Obstacle,
  type Occasion,
  type Server,
  type Setting,
} from '../agent';
import { downTo, type Instructions, type Loading } from '../instructions';

const ADVISED_LINES = 200;
const OWN_NAMES = ['CLAUDE.md', '.claude/CLAUDE.md', 'CLAUDE.local.md'];

export const claude: Agent = {
  name: 'claude',
  title: 'Claude Code',
  instructions: ['**/CLAUDE.md', '**/.claude/rules/**/*.{md,mdc}'],
  alwaysLoaded: ['CLAUDE.md'],
  folderFile: 'CLAUDE.md',
  loading,
  obstacles,
  settings,
  hook: {
    read: occasionOf,
    answer: (event, additionalContext) => ({
      hookSpecificOutput: { hookEventName: event.hook_event_name, additionalContext },
    }),
  },
};

function loading(instructions: Instructions, folder: string): Loading {
  const [shadow] = downTo(folder).flatMap((step) => instructions.present(step, OWN_NAMES));
  const loaded = instructions.withImports(
    folder,
    shadow === undefined ? ['AGENTS.md', 'CLAUDE.md'] : OWN_NAMES,
    `with ${shadow}, Claude Code reads it only if a CLAUDE.md imports it`,
  );
  const files = loaded.files.map((file) => ({
    ...file,
    text: replaceInProse(file.text, /<!--[^]*?-->\n?/g, () => ''),
    overLimit: file.lines > ADVISED_LINES,
  }));
  return { ...loaded, limit: { linesPerFile: ADVISED_LINES }, files };
}

function obstacles(instructions: Instructions, file: string): Obstacle[] {
  if (nameOf(file) !== 'AGENTS.md') return [];
  const { files } = instructions.workspace;
  const loaded = loading(instructions, folderOf(file));
  // A personal CLAUDE.local.md is ignored by git, and is nobody else's concern.
  const shared = loaded.files.map(({ path }) => path).filter((path) => files.has(path));
  const shadow = shared.find((path) => nameOf(path) === 'CLAUDE.md');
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

function settings(server: Server, workspace: Workspace): Setting[] {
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
  return [
    serverIn('.mcp.json', server),
    ...Object.entries(entries).map(([event, value]): Setting => ({
      kind: 'item',
      file: '.claude/settings.json',
      keys: ['hooks', event],
      value,
      present: /\bctx(\.js)?\\?"? hook\b/,
    })),
  ];
}

function occasionOf(event: JsonObject): Occasion | undefined {
  const name = event.hook_event_name;
  if (name === 'SessionStart' || name === 'SubagentStart') return { kind: 'start' };
  const path = asString(asObject(event.tool_input).file_path);
  const isEdit = name === 'PostToolUse' && /Edit|Write/.test(String(event.tool_name));
  return isEdit && path !== undefined ? { kind: 'edit', path } : undefined;
}
