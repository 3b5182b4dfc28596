import { join } from 'node:path';
import { CTX, ctx, folderWith, linkTo, read, run, snapshot } from '@ctxgraph/testing';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';

const SERVER = { command: 'pnpm', args: ['exec', 'ctx', 'mcp'] };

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
    mcpServers: { ctx: SERVER },
  });
  expect(json('.cursor/mcp.json').mcpServers.ctx.command).toBe('pnpm');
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
