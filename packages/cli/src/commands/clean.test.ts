import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  ctx,
  folderWith,
  git,
  monorepo,
  read,
  repositoryWith,
  snapshot,
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const EVERYTHING = [
  '--agents',
  'claude,codex,cursor,gemini,opencode,copilot',
  '--git-hook',
  '--gitignore',
];
const PACKAGES = { a: { version: '1.0.0' }, b: { version: '1.0.0', files: ['*'], scripts: {} } };
const TURBO = {
  'package.json': { workspaces: ['packages/*'], devDependencies: { turbo: '2.11.0' } },
};
const WORKSPACES = [
  ['a plain workspace', { '.gitignore': 'dist', 'packages/a/.gitignore': 'out\n' }],
  [
    'Nx',
    {
      'nx.json':
        '\ufeff{\r\n  // mine\r\n  "plugins": [],\r\n  "targetDefaults": { "build": { "inputs": ["{projectRoot}/**/*"] } } // too\r\n}\r\n',
      'lefthook.yml': '# mine\npre-push:\n    commands:\n        a: { run: b }\n',
      '.claude/settings.json': { hooks: { PostToolUse: [{ hooks: [{ command: 'mine' }] }] } },
    },
  ],
  [
    'Turborepo',
    {
      ...TURBO,
      'turbo.jsonc':
        '{\n  // mine\n  "tasks": {\n    "build": {},\n    "test": { "inputs": ["$TURBO_DEFAULT$"] },\n  },\n}\n',
      '.husky/pre-commit': 'npx lint-staged\n',
      '.codex/config.toml': 'model = "a"\n',
      '.gemini/settings.json': { context: { fileName: 'MINE.md' } },
    },
  ],
];

test.each(WORKSPACES)('--all gives %s its bytes back, commits later', (_, tree) => {
  const root = repositoryWith(monorepo(PACKAGES, tree));
  const before = snapshot(root);
  expect(ctx(root, 'init', ...EVERYTHING).status).toBe(0);
  ctx(root, 'index');
  git(root, 'add', '--all');
  git(root, 'commit', '--no-verify', '--message', 'set up');
  const wired = snapshot(root);
  ctx(root, 'clean', '--all', '--dry-run');
  expect(snapshot(root)).toEqual(wired);
  expect(ctx(root, 'clean', '--all')).toMatchObject({
    stderr: '',
    status: 0,
    stdout: expect.not.stringContaining('still run'),
  });
  expect([snapshot(root), existsSync(join(root, '.git/hooks/pre-commit'))]).toEqual([
    before,
    false,
  ]);
});

test.each([
  ['Nx', { 'nx.json': { plugins: ['mine'] } }],
  ['Turborepo', { ...TURBO, 'turbo.json': { tasks: { build: { cache: true }, lint: {} } } }],
])('--all needs no git for %s', (_, tree) => {
  const root = folderWith(monorepo({ a: {} }, tree));
  const before = snapshot(root);
  ctx(root, 'init', '--agents', 'claude');
  ctx(root, 'clean', '--all');
  expect(snapshot(root)).toEqual(before);
});

test('--all keeps what was added since', () => {
  const root = repositoryWith(monorepo({ a: {} }, { 'nx.json': {} }));
  ctx(root, 'init');
  write(root, {
    'nx.json': read(root, 'nx.json').replace('"plugins": [', '// why\n  "plugins": [\n    "mine",'),
    '.nxignore': `${read(root, '.nxignore')}vendor\n`,
  });
  ctx(root, 'clean', '--all');
  expect([read(root, 'nx.json'), read(root, '.nxignore')]).toEqual([
    '{\n  // why\n  "plugins": [\n    "mine"\n  ]\n}\n',
    'vendor\n',
  ]);
});
