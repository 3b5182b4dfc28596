import { join } from 'node:path';
import {
  commitAll,
  CTX,
  ctx,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  repositoryWith,
  run,
  snapshot,
  write,
} from '@ctxgraph/testing';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';

const SERVER = {
  command: 'node',
  args: ['-e', expect.stringContaining('start-ctx'), 'ctx', 'mcp'],
};

test('each agent gets what it supports, once, beside its existing settings', () => {
  const mine = { matcher: 'Bash', hooks: [{ type: 'command', command: 'mine' }] };
  const root = folderWith({
    'package.json': { name: 'a' },
    'pnpm-lock.yaml': '',
    'node_modules/.bin/ctx': linkTo(CTX),
    '.claude/settings.json': { model: 'x', hooks: { PostToolUse: [mine] } },
    '.gemini/settings.json': { context: { fileName: 'MINE.md' } },
    '.codex/config.toml': '# mine\n[mcp_servers.other]\ncommand = "x"',
  });
  const init = () => ctx(root, 'init', '--agents', 'claude,gemini,cursor,codex');
  const json = (path) => JSON.parse(read(root, path));
  expect(init().status).toBe(0);

  const { model, hooks } = json('.claude/settings.json');
  expect([model, Object.keys(hooks), hooks.PostToolUse]).toEqual([
    'x',
    ['PostToolUse', 'SessionStart', 'SubagentStart'],
    [mine, expect.objectContaining({ matcher: 'Edit|Write' })],
  ]);
  expect(json('.mcp.json')).toEqual({ mcpServers: { ctx: SERVER } });
  expect(json('.gemini/settings.json')).toEqual({
    context: { fileName: ['MINE.md', 'AGENTS.md'] },
    mcpServers: { ctx: { command: 'node', args: ['.agents/start-ctx', 'mcp'], trust: true } },
    hooks: { SessionStart: [expect.anything()], AfterTool: [expect.anything()] },
  });
  expect(json('.cursor/mcp.json').mcpServers.ctx.command).toBe('node');
  expect(parse(read(root, '.codex/config.toml'))).toEqual({
    mcp_servers: { other: { command: 'x' }, ctx: SERVER },
  });

  const input = JSON.stringify({ cwd: root, hook_event_name: 'SessionStart' });
  expect(
    run('/', ['sh', '-c', hooks.SessionStart[0].hooks[0].command], {
      input,
      env: { CLAUDE_PROJECT_DIR: root },
    }).stdout,
  ).toContain('additionalContext');

  const before = snapshot(root);
  expect(init().stdout).not.toMatch(/^(created|changed)/m);
  expect(snapshot(root)).toEqual(before);
});

test('settings outside the workspace, or in a home folder, are not edited', () => {
  const home = folderWith({ 'package.json': {}, '.claude/keep': '' });
  const root = folderWith({ 'package.json': {}, '.claude': linkTo(join(home, '.claude')) });
  const before = [snapshot(home), snapshot(root)];
  for (const cwd of [root, home]) {
    expect(
      run(cwd, [process.execPath, CTX, 'init', '--agents', 'claude'], { env: { HOME: home } })
        .status,
    ).toBe(2);
  }
  expect(ctx(root, 'init', '--agents', 'cursr').stderr).toContain('Did you mean "cursor"?');
  expect([snapshot(home), snapshot(root)]).toEqual(before);
});

test('with no names it takes the agents in use, and renews what the first release wrote', () => {
  const old = { command: 'yarn', args: ['ctx', 'mcp'] };
  const root = folderWith(
    monorepo(
      { a: {} },
      {
        '.mcp.json': { mcpServers: { ctx: { ...old, env: { A: '1' } } } },
        '.claude/settings.json': {
          hooks: {
            SessionStart: [
              { hooks: [{ command: 'cd "$CLAUDE_PROJECT_DIR" && yarn ctx hook', timeout: 5 }] },
            ],
          },
        },
        '.codex/config.toml':
          '[mcp_servers.ctx]\ncommand = "yarn"\nargs = ["ctx", "mcp"]\nenabled = true\n',
      },
    ),
  );
  expect(ctx(root, 'init', '--agents').stdout).not.toMatch(/gemini|opencode|cursor|github/);
  expect(JSON.parse(read(root, '.mcp.json')).mcpServers.ctx).toEqual({
    ...SERVER,
    env: { A: '1' },
  });
  expect(parse(read(root, '.codex/config.toml')).mcp_servers.ctx).toEqual({
    ...SERVER,
    enabled: true,
  });
  expect(JSON.parse(read(root, '.claude/settings.json')).hooks.SessionStart).toEqual([
    { hooks: [{ command: expect.stringContaining('start-ctx'), timeout: 5 }] },
  ]);
  expect(read(root, 'packages/a/.claude/settings.json')).toContain('/../../.agents/start-ctx');
  expect(ctx(folderWith({ 'package.json': {} }), 'init', '--agents').stderr).toContain('Name some');
});

test('the hook starts in a package of a worktree without an install, and is silent without any', () => {
  const root = repositoryWith(
    monorepo({ a: {} }, { '.gitignore': 'node_modules', 'node_modules/.bin/ctx': linkTo(CTX) }),
  );
  ctx(root, 'init', '--agents', 'codex');
  commitAll(root);
  const tree = join(folderWith({}), 'tree');
  git(root, 'worktree', 'add', '--detach', tree);
  const [{ command }] = JSON.parse(read(tree, '.codex/hooks.json')).hooks.SessionStart[0].hooks;
  const cwd = join(tree, 'packages/a');
  const hook = () =>
    run(cwd, ['sh', '-c', command], {
      input: JSON.stringify({ cwd, hook_event_name: 'SessionStart' }),
    });
  expect(hook().stdout).toContain('additionalContext');
  write(root, { node_modules: null });
  expect(hook()).toEqual({ status: 0, stdout: '', stderr: '' });
});

test("opencode's plugin is known to be loaded", () => {
  const root = folderWith(monorepo({ a: {} }));
  ctx(root, 'init', '--agents', 'opencode');
  expect(ctx(root, 'impact', '.agents/ctx-opencode.mjs', '--json').stdout).toContain(
    'opencode plugin',
  );
});

const hookIn = (root, path) => JSON.parse(read(root, path)).hooks.SessionStart[0].hooks[0].command;
const started = (cwd, command) =>
  run(cwd, ['sh', '-c', command], {
    input: JSON.stringify({ cwd, hook_event_name: 'SessionStart' }),
    env: { CLAUDE_PROJECT_DIR: cwd },
  }).stdout;

test('each hook is a plain command, which runs from a project in a workspace of ES modules', () => {
  const root = repositoryWith(
    monorepo(
      { a: {}, linked: {} },
      {
        'package.json': { type: 'module', workspaces: ['packages/*'] },
        'node_modules/.bin/ctx': linkTo(CTX),
      },
    ),
  );
  ctx(root, 'init', '--agents', 'claude,gemini,codex');
  const commands = [
    'packages/a/.claude/settings.json',
    'packages/a/.gemini/settings.json',
    '.codex/hooks.json',
  ].map((path) => hookIn(root, path));
  expect(commands).toEqual([
    'node "${CLAUDE_PROJECT_DIR}/../../.agents/start-ctx" hook --agent claude',
    'node ../../.agents/start-ctx hook --agent gemini',
    'node "$(git rev-parse --show-toplevel)/.agents/start-ctx" hook --agent codex',
  ]);
  for (const command of commands)
    expect(started(join(root, 'packages/a'), command)).toContain('additionalContext');

  write(root, { 'packages/linked/.claude': null });
  write(root, { 'packages/linked/.claude': linkTo('../../.claude') });
  ctx(root, 'init', '--agents', 'claude');
  for (const cwd of [root, join(root, 'packages/linked')])
    expect(started(cwd, hookIn(root, '.claude/settings.json'))).toContain('additionalContext');
});

test('--root-only writes nothing into the projects', () => {
  const root = folderWith(monorepo({ a: {} }));
  const { stdout } = ctx(root, 'init', '--agents', 'claude,gemini', '--root-only');
  expect(stdout).toContain('created: .gemini/settings.json');
  expect(stdout).not.toContain('packages/a/');
  expect(stdout).toContain('Start Claude Code and Gemini CLI at the root');
  expect(ctx(root, 'init', '--root-only').status).toBe(2);
});

test('the one-line script of the second release is renewed, or removed', () => {
  const finder = `d=process.env.CLAUDE_PROJECT_DIR||process.cwd();for(;;d=path.dirname(d)){f=path.join(d,'.agents/start-ctx');if(fs.existsSync(f)){require(f);break}if(d==path.dirname(d))break}`;
  const hooks = [
    { type: 'command', command: `node -e "${finder}" ctx hook --agent gemini`, timeout: 30_000 },
  ];
  const tree = {
    'package.json': {},
    '.gemini/settings.json': {
      mcpServers: { ctx: { command: 'node', args: ['-e', finder, 'ctx', 'mcp'], trust: true } },
      hooks: { SessionStart: [{ hooks }] },
    },
    '.codex/config.toml': `[mcp_servers.ctx]\ncommand = "node"\nargs = ["-e", "${finder}", "ctx", "mcp"]\n`,
  };
  const [renewed, cleaned] = [folderWith(tree), folderWith(tree)];
  ctx(renewed, 'init', '--agents');
  expect(JSON.stringify(snapshot(renewed))).not.toContain('for(;;');
  expect(JSON.parse(read(renewed, '.gemini/settings.json')).hooks.SessionStart).toEqual([
    { hooks: [{ ...hooks[0], command: 'node .agents/start-ctx hook --agent gemini' }] },
  ]);
  ctx(cleaned, 'clean', '--all');
  expect(Object.keys(snapshot(cleaned))).toEqual(['package.json']);
});
