import { chmodSync } from 'node:fs';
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
  write,
} from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const [SOURCE, DOCUMENT] = ['packages/lib/src/index.ts', 'packages/lib/INDEX.md'];
const EXPORT = { [SOURCE]: 'export const fresh = 1;\n' };

function withHook(root) {
  write(root, {
    '.git/hooks/pre-commit': `#!/bin/sh\n'${process.execPath}' '${CTX}' index --stage\n`,
  });
  chmodSync(join(root, '.git/hooks/pre-commit'), 0o755);
  return root;
}

function indexed(tree = {}) {
  const root = repositoryWith(monorepo({ lib: {} }, { [SOURCE]: '', ...tree }));
  ctx(root, 'index');
  commitAll(root);
  return withHook(root);
}

const addNote = (root, note) => write(root, { [DOCUMENT]: `${read(root, DOCUMENT)}\n${note}\n` });
const committed = (root) => git(root, 'show', `HEAD:${DOCUMENT}`);

test.each([
  [[SOURCE], false],
  [['--include', SOURCE], true],
])('git commit %j keeps a note that only the index has', (args, isCommitted) => {
  const root = indexed();
  const plain = read(root, DOCUMENT);
  addNote(root, 'Only staged.');
  git(root, 'add', DOCUMENT);
  write(root, { [DOCUMENT]: plain, ...EXPORT });
  git(root, 'commit', '--message', 'export', ...args);
  expect(git(root, 'show', `:${DOCUMENT}`)).toContain('Only staged.');
  expect(committed(root)).toContain('fresh');
  expect(committed(root).includes('Only staged.')).toBe(isCommitted);
});

test.each([[[]], [[SOURCE]]])('git commit %j keeps a staged deletion', (args) => {
  const root = indexed();
  write(root, EXPORT);
  git(root, 'add', SOURCE);
  git(root, 'rm', '--cached', DOCUMENT);
  git(root, 'commit', '--message', 'export', ...args);
  expect(git(root, 'ls-files', DOCUMENT)).toBe('');
});

test.each([
  ['--skip-worktree', 'S'],
  ['--assume-unchanged', 'h'],
])('a note hidden by %s stays hidden', (flag, tag) => {
  const root = indexed({ [DOCUMENT]: 'Shared.\n' });
  git(root, 'update-index', flag, DOCUMENT);
  addNote(root, 'Private.');
  write(root, EXPORT);
  git(root, 'commit', '--all', '--message', 'export');
  expect(committed(root)).toMatch(/Shared[^]*fresh/);
  expect(committed(root)).not.toContain('Private.');
  expect(git(root, 'ls-files', '-v', DOCUMENT)).toBe(`${tag} ${DOCUMENT}`);
});

test("a document that git's private list ignores is not staged", () => {
  const root = withHook(repositoryWith(monorepo({ lib: {} })));
  write(root, { '.git/info/exclude': 'INDEX.md\n', [DOCUMENT]: 'Private.\n' });
  commitAll(root);
  expect(git(root, 'ls-files', 'packages/lib/*.md')).toBe('packages/lib/AGENTS.md');
});

test('a file that was added with intent is no part of the commit, and stays so', () => {
  const root = indexed();
  write(root, { ...EXPORT, 'packages/next/package.json': { name: 'next' } });
  git(root, 'add', SOURCE);
  git(root, 'add', '--intent-to-add', 'packages/next');
  git(root, 'commit', '--message', 'export');
  expect(git(root, 'ls-tree', '--name-only', 'HEAD:packages')).toBe('lib');
  expect(git(root, 'diff', '--name-status', 'packages/next')).toBe('A\tpackages/next/package.json');
});

test('a link that is checked out as text stays a link', () => {
  const origin = indexed({ 'AGENTS.md': '', 'CLAUDE.md': linkTo('AGENTS.md') });
  const root = folderWith({});
  git(root, 'clone', '--quiet', '--config', 'core.symlinks=false', origin, '.');
  write(withHook(root), { ...EXPORT, 'unstaged.txt': '' });
  git(root, 'commit', '--all', '--message', 'export');
  expect(git(root, 'ls-tree', 'HEAD', 'CLAUDE.md')).toBe(
    git(origin, 'ls-tree', 'HEAD', 'CLAUDE.md'),
  );
});

test("a submodule's projects count, and it stays a submodule", () => {
  const inner = repositoryWith({ 'package.json': { name: 'inner', dependencies: { lib: '*' } } });
  const root = indexed();
  git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner, 'packages/inner');
  write(root, { 'unstaged.txt': '' });
  git(root, 'commit', '--message', 'add');
  expect(git(root, 'ls-tree', 'HEAD', 'packages/inner')).toMatch(/^160000/);
  expect(committed(root)).toContain('inner');
});

test('the sides of a conflict stay in the index', () => {
  const root = repositoryWith(monorepo({ lib: {} }, { [DOCUMENT]: 'Base.\n' }));
  for (const side of ['left', 'right']) {
    git(root, 'switch', '--create', side, 'main');
    write(root, { [DOCUMENT]: `${side}\n` });
    commitAll(root);
  }
  run(root, ['git', 'merge', 'left']);
  write(root, { [DOCUMENT]: 'Both.\n' });
  expect(ctx(root, 'index', '--stage').stderr).toContain('a merge has conflicts');
  expect(git(root, 'ls-files', '--unmerged').split('\n')).toHaveLength(3);
});
