import {
  commitAll,
  ctx,
  folderWith,
  git,
  monorepo,
  read,
  repositoryWith,
  snapshot,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const TURBO = {
  'package.json': { workspaces: ['packages/*'], devDependencies: { turbo: '2.11.0' } },
};

test.each([
  ['a plain workspace', {}, ['changed: package.json', 'created: .gitattributes']],
  [
    'Nx',
    { 'nx.json': '\ufeff{\r\n  // mine\r\n}\r\n' },
    ['changed: nx.json', 'created: .gitignore', 'created: .nxignore', 'created: .gitattributes'],
  ],
  [
    'Turborepo',
    { ...TURBO, 'turbo.jsonc': '{\n  // mine\n  "tasks": {},\n}\n', '.gitignore': '.ctx\n' },
    [
      'changed: turbo.jsonc',
      'already fine: .gitignore',
      'changed: package.json',
      'changed: packages/a/package.json',
      'created: .gitattributes',
    ],
  ],
])('sets %s up once', (_, tree, expected) => {
  const root = folderWith(monorepo({ a: {} }, tree));
  const listed = (...args) =>
    ctx(root, 'init', ...args)
      .stdout.split('\n\n')[0]
      .split('\n')
      // A line without a reason is kept whole only for a file that needs no edit.
      .map((line) => /^(already fine: .*$|.*(?= \(so that .+\)$))/.exec(line)?.[1]);
  const before = snapshot(root);
  expect(listed('--dry-run')).toEqual(expected.map((line) => line.replace(/^(?=c)/, 'would be ')));
  expect(snapshot(root)).toEqual(before);

  expect(listed()).toEqual(expected);
  const after = snapshot(root);
  expect(listed()).toEqual(expected.map((line) => line.replace(/.*:/, 'already fine:')));
  expect(snapshot(root)).toEqual(after);
  for (const path of Object.keys(tree).filter((name) => String(tree[name]).includes('// mine'))) {
    expect(read(root, path).startsWith(tree[path].split('// mine')[0] + '// mine')).toBe(true);
  }
});

test('a malformed file is named, and nothing is written', () => {
  const root = folderWith(
    monorepo({ a: {} }, { ...TURBO, 'turbo.json': { tasks: {} }, 'packages/a/turbo.json': '{\n]' }),
  );
  const before = snapshot(root);
  expect(ctx(root, 'init')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('packages/a/turbo.json:2:'),
  });
  expect(snapshot(root)).toEqual(before);
});

test.each([
  [
    { 'nx.json': {} },
    'npx nx run-many -t agents-md',
    'nx.json, .codex/config.toml, .codex/hooks.json, .mcp.json, .claude/settings.json, packages/a/.claude/settings.json.',
  ],
  [
    { ...TURBO, 'turbo.json': { tasks: {} }, 'pnpm-lock.yaml': '' },
    'pnpm turbo run agents-md',
    'turbo.json, .codex/config.toml, .codex/hooks.json, .mcp.json, .claude/settings.json, packages/a/.claude/settings.json, package.json, packages/a/package.json.',
  ],
])('says what to run next, and clean says what it leaves of the setup', (tree, next, left) => {
  const root = folderWith(monorepo({ a: {} }, tree));
  expect(ctx(root, 'clean').stdout).not.toContain('uninstall');
  const { stdout } = ctx(root, 'init', '--agents', 'claude,codex');
  expect(stdout).toContain(`Run "${next}"`);
  expect(stdout).toContain('ctx index --check"');
  expect(ctx(root, 'clean').stdout).toContain(`uninstall it: ${left}`);
});

test('a package task that extends nothing gets its own inputs, and the scripts are explained', () => {
  const root = folderWith(
    monorepo(
      { a: {} },
      {
        ...TURBO,
        'turbo.json': { tasks: { build: {}, test: {} } },
        'packages/a/turbo.json': {
          extends: ['//'],
          tasks: { build: { extends: false, outputs: ['x'] }, test: { extends: false } },
        },
      },
    ),
  );
  expect(ctx(root, 'init').stdout).toMatch(/only where a script has its name.*--future-flags/);
  const { build, test } = JSON.parse(read(root, 'packages/a/turbo.json')).tasks;
  expect([build.inputs, test]).toEqual([
    ['$TURBO_DEFAULT$', expect.stringMatching(/^!.*AGENTS/)],
    { extends: false },
  ]);
});

test('with --gitignore the indexes stay out of git, are made on demand, and are not missed', () => {
  const root = repositoryWith(
    monorepo(
      { a: {}, site: {} },
      {
        'packages/a/src/index.ts': 'export const a = 1;',
        'packages/site/index.md': 'A page',
        'docs/INDEX.md': 'Mine',
      },
    ),
  );
  ctx(root, 'init', '--gitignore');
  ctx(root, 'index');
  commitAll(root);
  expect(git(root, 'ls-files', ':(icase)*index.md').split('\n')).toEqual([
    'docs/INDEX.md',
    'packages/site/index.md',
  ]);
  expect(
    git(root, 'check-attr', 'linguist-generated', 'packages/new/INDEX.md', 'docs/INDEX.md'),
  ).toMatch(/true\n.*unspecified$/);
  git(root, 'clean', '-fdx');
  expect([ctx(root, 'index', '--check').status, ctx(root, 'check').status]).toEqual([0, 0]);
  expect(read(root, 'packages/a/AGENTS.md')).toContain('ctx index && grep -F');
});

test('says so if it finds Turborepo, and not its config', () => {
  expect(ctx(repositoryWith(TURBO), 'init').stdout).toContain('there is no turbo.json at the root');
});

test('names the cause once, and the way out, if the formatter fails', () => {
  const root = repositoryWith({
    ...TURBO,
    'node_modules/oxfmt/bin/oxfmt': "console.error('unknown flag'); process.exit(1);",
  });

  const { stdout, status } = ctx(root, 'init', '--agents', 'claude', '--root-only');

  expect(
    stdout.match(/could not be formatted \(unknown flag\)\. Run your formatter/g),
  ).toHaveLength(1);
  expect(status).toBe(0);
});
