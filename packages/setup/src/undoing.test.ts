import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  ctx,
  folderWith,
  git,
  linkTo,
  monorepo,
  read,
  REPOSITORY,
  repositoryWith,
  snapshot,
  write,
} from '@ctxgraph/testing';
import { describe, expect, test } from 'vitest';

const INIT = ['init', '--agents', 'claude,codex,cursor,gemini,opencode,copilot'];
const TURBO = { workspaces: ['packages/*'], devDependencies: { turbo: '2.11.0' } };
const json = (root, path) => JSON.parse(read(root, path));

function editJson(root, path, edit) {
  const value = json(root, path);
  edit(value);
  write(root, { [path]: value });
}

/** JSON by its value, since only git can bring a file's layout back. */
function meanings(root) {
  return Object.entries(snapshot(root)).map(([path, text]) => [
    path,
    path.endsWith('.json') && text !== '' ? JSON.parse(text) : text,
  ]);
}

const AGENTS_NAMESAKES = {
  '.mcp.json': { mcpServers: { ctx: { command: 'npx', args: ['--no-install', 'ctx', 'mcp'] } } },
  '.codex/config.toml': '[mcp_servers.ctx]\ncommand = "another"\n',
  '.codex/hooks.json': { hooks: { SessionStart: [{ hooks: [{ command: 'npx ctx hook' }] }] } },
  '.claude/settings.json': { hooks: { PostToolUse: [] } },
  '.cursor/hooks.json': { version: 1 },
  '.cursor/mcp.json': {},
  '.vscode/mcp.json': '',
  '.gemini/settings.json': { context: { fileName: ['GEMINI.md', 'AGENTS.md'] } },
  'packages/a/.gemini/settings.json': { context: { fileName: 'GEMINI.md' } },
  '.agents/ctx-opencode.mjs': 'export const Mine = 1;\n',
  '.gitattributes': '',
};
const PUBLISHED = { a: { version: '1.0.0', files: ['*', '!AGENTS.md'], scripts: {} } };
const NAMESAKES = [
  [
    'a plain workspace',
    {
      ...AGENTS_NAMESAKES,
      'package.json': { workspaces: ['packages/*'], scripts: { 'agents-check': 'ctx check' } },
      '.gitignore': '.ctx/\n',
    },
  ],
  [
    'Nx',
    {
      '.gitignore': '.ctx/\n',
      '.nxignore': '/AGENTS.md\n',
      'nx.json': {
        plugins: [],
        namedInputs: { default: ['{projectRoot}/**/*'], docs: ['!AGENTS.md'] },
        targetDefaults: { build: { inputs: ['default', '^default'] } },
      },
    },
  ],
  [
    'Turborepo',
    {
      'package.json': { ...TURBO, scripts: { 'agents-md': 'ctx index', 'agents-check': 'mine' } },
      'turbo.json': {
        futureFlags: { experimentalTaskCommand: true },
        tasks: {
          build: { inputs: ['$TURBO_DEFAULT$'] },
          lint: { inputs: [] },
          test: { inputs: ['**', '!CLAUDE.md'] },
          'agents-md': { outputs: ['mine'] },
          '//#agents-check': { cache: false },
        },
      },
    },
  ],
];

describe.each(NAMESAKES)('entries like ours that %s had before', (_, tree) => {
  test('stay, though they were never committed', () => {
    const root = repositoryWith({ 'README.md': '' });
    write(root, monorepo(PUBLISHED, tree));
    const before = meanings(root);
    for (const command of [INIT, INIT, ['clean', '--all'], ['clean', '--all']])
      expect(ctx(root, ...command)).toMatchObject({ status: 0 });
    expect(meanings(root)).toEqual(before);
  });

  test('stay in a clone without history', () => {
    const origin = repositoryWith(monorepo(PUBLISHED, tree));
    const before = meanings(origin);
    ctx(origin, ...INIT);
    commitAll(origin);
    const root = folderWith({});
    git(root, 'clone', '--quiet', '--depth=1', `file://${origin}`, '.');
    ctx(root, 'clean', '--all');
    expect(meanings(root)).toEqual(before);
  });
});

test('entries like ours that were added after init stay', () => {
  const root = repositoryWith(monorepo({ a: {} }, { 'nx.json': {} }));
  ctx(root, 'init');
  const targetDefaults = { lint: { inputs: ['default', '^default'] } };
  editJson(root, 'nx.json', (nx) => Object.assign(nx, { targetDefaults }));
  editJson(root, 'package.json', (manifest) => (manifest.scripts = { 'agents-md': 'ctx index' }));
  ctx(root, 'clean', '--all');
  expect(json(root, 'nx.json')).toEqual({ targetDefaults });
  expect(json(root, 'package.json').scripts).toEqual({ 'agents-md': 'ctx index' });
});

test('edits to what init wrote survive both init and clean, which names them', () => {
  const root = repositoryWith(
    monorepo(
      { a: { version: '1.0.0' } },
      { 'package.json': TURBO, 'turbo.json': { tasks: {} }, '.husky/pre-commit': 'true\n' },
    ),
  );
  const init = [...INIT, '--git-hook', '--gitignore'];
  ctx(root, ...init);
  const edited = {
    '.mcp.json': ['"command"', '"env": { "MINE": "1" }, "command"'],
    '.vscode/mcp.json': ['"command"', '// MINE\n"command"'],
    '.claude/settings.json': ['"timeout"', '"statusMessage": "MINE", "timeout"'],
    '.codex/hooks.json': ['node ', 'MINE=1 node '],
    '.codex/config.toml': ['"node"', '"node" # MINE'],
    '.agents/start-ctx': ['const args', '// MINE\nconst args'],
    '.agents/ctx-opencode.mjs': ['const read', '// MINE\nconst read'],
    '.agents/skills/ctx-adopt/SKILL.md': ['## Steps', '## MINE'],
    '.husky/pre-commit': ['--stage', '--stage --cwd MINE/..'],
    'turbo.json': ['"outputs"', '"env": ["MINE"], "outputs"'],
    'packages/a/package.json': ['ctx task package', 'ctx task package && MINE'],
    '.gitattributes': ['# ctx:end', '*.MINE binary\n# ctx:end'],
    '.gitignore': ['/INDEX.md', '/MINE/INDEX.md\n/INDEX.md'],
    'packages/a/.npmignore': ['/AGENTS.md', 'MINE\n/AGENTS.md'],
  };
  const paths = Object.keys(edited);
  for (const [path, [from, to]] of Object.entries(edited))
    write(root, { [path]: read(root, path).replace(from, to) });
  commitAll(root);
  const lost = () => paths.filter((path) => !snapshot(root)[path]?.includes('MINE'));

  const { stdout } = ctx(root, 'clean', '--all');
  expect(lost()).toEqual([]);
  expect(stdout).toMatch(
    /^Left, since you edited or wrote them: .*turbo\.json \(tasks.*\.gitattributes/m,
  );
  expect(read(root, '.gitattributes')).toBe('*.MINE binary\n');

  git(root, 'reset', '--hard');
  expect(ctx(root, ...init).status).toBe(0);
  expect(lost()).toEqual([]);
  ctx(root, 'clean', '--all');
  expect(lost()).toEqual([]);
  expect(read(root, '.gitignore')).toBe('/MINE/INDEX.md\n');
});

test('the starter stays while an edited entry needs it', () => {
  const root = folderWith(monorepo({ a: {} }));
  ctx(root, 'init', '--agents', 'claude');
  editJson(root, '.mcp.json', ({ mcpServers }) => (mcpServers.ctx.env = { A: '1' }));
  expect(ctx(root, 'clean', '--all').stdout).toContain('still need it: .agents/start-ctx.');
});

test("a value in the way of ours is refused, and a person's Lefthook step keeps its name", () => {
  const lefthook = 'pre-commit:\n  commands:\n    ctx:\n      run: make context\n';
  const root = repositoryWith(
    monorepo({ a: {} }, { '.mcp.json': { mcpServers: ['a'] }, 'lefthook.yml': lefthook }),
  );
  expect(ctx(root, ...INIT).stderr).toContain('.mcp.json: "mcpServers" must be an object.');
  ctx(root, 'init', '--git-hook');
  expect(read(root, 'lefthook.yml')).toMatch(/make context\n {4}ctx-2:\n.*--stage/);
  ctx(root, 'clean', '--all');
  expect(git(root, 'status', '--porcelain')).toBe('');
});

test('each workspace of a repository has its own line in the hook', () => {
  const root = repositoryWith({ 'one/nx.json': {}, 'two/nx.json': {} });
  for (const folder of ['one', 'two']) ctx(join(root, folder), 'init', '--git-hook');
  ctx(join(root, 'two'), 'clean', '--all');
  expect(read(root, '.git/hooks/pre-commit').match(/--cwd \w+/g)).toEqual(['--cwd one']);
});

test.each(['true', 'false'])('links stay links with core.symlinks=%s', (symlinks) => {
  const origin = repositoryWith(
    monorepo(
      { a: {} },
      {
        '.agents/skills/mine/SKILL.md': 'Mine\n',
        '.claude/skills': linkTo('../.agents/skills'),
        '.mcp.json': { mcpServers: { db: {} } },
        '.cursor/mcp.json': linkTo('../.mcp.json'),
      },
    ),
  );
  const root = folderWith({});
  git(root, 'clone', '--quiet', '--config', `core.symlinks=${symlinks}`, origin, '.');
  expect(lstatSync(join(root, '.claude/skills')).isSymbolicLink()).toBe(symlinks === 'true');
  expect(ctx(root, 'init', '--agents', 'cursor,claude').status).toBe(0);
  expect(existsSync(join(root, '.agents/skills/ctx-adopt/SKILL.md'))).toBe(true);
  expect(git(root, 'diff', '--name-only').split('\n')).toEqual(['.mcp.json', 'package.json']);
  ctx(root, 'clean', '--all');
  expect(git(root, 'status', '--porcelain')).toBe('');
});

describe.each(['nx', 'turbo'])("the first release's %s settings", (runner) => {
  const released = JSON.parse(
    readFileSync(join(REPOSITORY, `e2e/releases/8436bc9/${runner}.json`), 'utf8'),
  );
  const { '.git/hooks/pre-commit': hook, ...stored } = released;
  const settings = (root) => JSON.stringify(snapshot(root, /\.(json|toml)$|^\.gitignore$/));

  test.each([[[]], [['init', '--agents', '--git-hook']]])(
    'stop running ctx without history, and what is in doubt is named; after %j',
    (upgrade) => {
      const root = repositoryWith(stored);
      write(root, { '.git/hooks/pre-commit': hook });
      if (upgrade.length > 0) ctx(root, ...upgrade);
      const { stdout } = ctx(root, 'clean', '--all');
      expect(stdout).not.toContain('still run');
      expect(stdout).toMatch(/nothing shows whether.*\.gitignore \(\.ctx\/\)/);
      expect(settings(root)).not.toMatch(/agents-(md|check)|ctx:sync|mcp|AGENTS\.index/);
      expect(read(root, '.gitignore')).toBe(stored['.gitignore']);
    },
  );

  test.each(['', '.ctx/\n'])('go by history, with %j ignored before', (line) => {
    const before = { '.gitignore': `node_modules\n.nx\n.turbo\n${line}` };
    const root = repositoryWith(before);
    write(root, stored);
    commitAll(root);
    ctx(root, 'clean', '--all');
    expect(snapshot(root, /^\.gitignore$/)).toEqual(before);
    expect(existsSync(join(root, '.gemini'))).toBe(false);
  });
});
