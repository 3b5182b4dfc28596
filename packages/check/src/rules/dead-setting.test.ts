import { folderWith, git, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { findingsAt, workspace } from '../__tests__/checking';
import { applyRewrites } from '../reading/rewrite';

const hook = (command) => ({
  '.claude/settings.json': { hooks: { Stop: [{ hooks: [{ type: 'command', command }] }] } },
});
const said = async (tree) =>
  (await findingsAt(folderWith(workspace({ 'scripts/there.sh': '', ...tree })))).map(
    ({ severity, message }) => `${severity}: ${message}`,
  );
const GONE = 'error: It starts scripts/gone.sh, which does not exist.';

test.each([
  [hook('"$CLAUDE_PROJECT_DIR"/scripts/gone.sh'), GONE],
  [hook('bash "${CLAUDE_PROJECT_DIR}/scripts/gone.sh" --all'), GONE],
  [hook('cd scripts && ./there.sh && sh gone.sh'), GONE],
  [hook(`bash -lc 'cd scripts && ./gone.sh'`), GONE],
  [
    { '.mcp.json': { mcpServers: { a: { command: 'sh', args: ['-c', 'sh scripts/gone.sh'] } } } },
    GONE,
  ],
  [hook('npm run tidy'), 'error: There is no script "tidy".'],
  [hook('no-such-program --fix'), expect.stringMatching(/^warning: It starts no-such-program/)],
  [{ '.mcp.json': { mcpServers: { a: { command: 'bash', args: ['scripts/gone.sh'] } } } }, GONE],
  [
    {
      '.cursor/mcp.json': { mcpServers: { a: { command: '${workspaceFolder}/scripts/gone.sh' } } },
    },
    GONE,
  ],
  [
    {
      '.github/hooks/a.json': {
        hooks: { a: [{ type: 'command', bash: './gone.sh', cwd: 'scripts' }] },
      },
    },
    GONE,
  ],
  [{ '.codex/config.toml': '[mcp_servers.a]\ncommand = "sh"\nargs = ["scripts/gone.sh"]\n' }, GONE],
  [{ 'opencode.json': { mcp: { a: { command: ['sh', 'scripts/gone.sh'] } } } }, GONE],
  [
    { '.mcp.json': '{\n"mcpServers": [' },
    expect.stringMatching(/^error: Nothing in it can start: not valid JSON/),
  ],
])('fires on %j', async (tree, expected) => {
  expect(await said(tree)).toEqual([expected]);
});

test.each([
  hook('$CLAUDE_PROJECT_DIR/scripts/there.sh out/log.txt; npm run lint'),
  hook(`bash -c 'cd "$SOMEWHERE" && ./gone.sh'`),
  hook('cd $(dirname $0) && ./gone.sh'),
  hook('[ -f scripts/gone.sh ] && scripts/gone.sh'),
  hook('~/bin/a.sh; $HOME/b.sh; /opt/c.sh; node generated/d.js; node_modules/.bin/e'),
  hook(`jq -r '.tool_input.file_path' | { read f; npx prettier --write "$f"; }`),
  {
    '.mcp.json': {
      mcpServers: {
        a: { command: 'npx', args: ['-y', '@a/b.js'] },
        b: { url: 'https://a.b/c.js' },
      },
    },
  },
  {
    'opencode.json': {
      permission: { bash: 'deny' },
      mcp: { a: { command: ['./gone.sh'], enabled: false } },
    },
  },
])('is silent on %j', async (tree) => {
  expect(await said(tree)).toEqual([]);
});

test('a hook that was renamed is mended', async () => {
  const root = repositoryWith(
    workspace({ ...hook('"$CLAUDE_PROJECT_DIR"/scripts/a.sh'), 'scripts/a.sh': 'echo a\n' }),
  );
  git(root, 'mv', 'scripts', 'hooks');
  applyRewrites(root, await findingsAt(root));
  expect(JSON.parse(read(root, '.claude/settings.json'))).toEqual(
    hook('"$CLAUDE_PROJECT_DIR"/hooks/a.sh')['.claude/settings.json'],
  );
});

test('so is its script', async () => {
  const root = repositoryWith(workspace(hook('npm run lint')));
  write(root, { 'package.json': { workspaces: ['packages/*'], scripts: { style: 'eslint' } } });
  applyRewrites(root, await findingsAt(root));
  expect(read(root, '.claude/settings.json')).toContain('"npm run style"');
});
