import { join } from 'node:path';
import { ctx, git, monorepo, repositoryWith, succeed } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

test.each([
  ['no list', {}, {}],
  [
    'a .gitignore, which npm would stop reading',
    {},
    { 'packages/lib/.gitignore': 'notes.txt\n', 'packages/lib/notes.txt': '' },
  ],
  ['an .npmignore', {}, { 'packages/lib/.npmignore': 'notes.txt', 'packages/lib/notes.txt': '' }],
  ['a glob under "files"', { files: ['src', '*.md'] }, {}],
  [
    'a project.json and no workspace glob',
    {},
    {
      'package.json': { private: true },
      'nx.json': {},
      'packages/lib/project.json': {},
      'packages/secret/project.json': { implicitDependencies: ['lib'] },
    },
  ],
  ['an index.md of its own', {}, { 'packages/lib/index.md': '' }],
])('a package with %s publishes what it did before', (_, manifest, tree) => {
  const root = repositoryWith(
    monorepo(
      {
        secret: { private: true, dependencies: { lib: '*' } },
        lib: { version: '1.0.0', ...manifest },
      },
      { 'CLAUDE.md': 'Mine\n', 'packages/lib/src/index.ts': '', ...tree },
    ),
  );
  const packed = () =>
    JSON.parse(
      succeed(join(root, 'packages/lib'), ['npm', 'pack', '--dry-run', '--json']),
    )[0].files.map(({ path }) => path);
  const before = packed();
  ctx(root, 'index');
  expect(ctx(root, 'check')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('private dependents: secret'),
  });
  ctx(root, 'init', '--agents', 'claude,gemini');
  expect(packed()).toEqual(before);
  expect(ctx(root, 'check').stdout).not.toContain('private dependents');
  expect(ctx(root, 'init').stdout).not.toContain('changed:');
  expect([ctx(root, 'clean', '--all').status, git(root, 'status', '--porcelain')]).toEqual([0, '']);
});
