import { chmodSync, existsSync } from 'node:fs';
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
import { parse } from 'yaml';

const TREE = monorepo(
  { app: {}, lib: {} },
  {
    '.gitignore': 'node_modules\n',
    'node_modules/.bin/ctx': linkTo(CTX),
    'packages/lib/src/index.ts': '',
  },
);
const IMPORT = { 'packages/app/src/a.ts': "import 'lib';" };
const committed = (root, path) => git(root, 'show', `HEAD:./${path}`);

test('a commit gets its documents, and nobody’s unstaged text', () => {
  const root = repositoryWith(TREE);
  write(root, { '.git/hooks/pre-commit': '#!/bin/sh\nexec touch .git/mine-ran\n' });
  chmodSync(join(root, '.git/hooks/pre-commit'), 0o755);
  ctx(root, 'init', '--git-hook');
  expect(ctx(root, 'init', '--git-hook').stdout).toContain('already fine: .git/hooks/pre-commit');
  commitAll(root);
  expect([git(root, 'status', '--porcelain'), existsSync(join(root, '.git/mine-ran'))]).toEqual([
    '',
    true,
  ]);

  write(root, IMPORT);
  git(root, 'add', '.');
  write(root, {
    'packages/lib/AGENTS.md': `${read(root, 'packages/lib/AGENTS.md')}\nPRIVATE note\n`,
    'packages/lib/a.agents.md': 'PRIVATE rule',
  });
  git(root, 'commit', '--message', 'import');
  expect(committed(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 1)');
  expect(committed(root, 'packages/lib/AGENTS.md')).not.toContain('PRIVATE');
  expect(read(root, 'packages/lib/AGENTS.md')).toMatch(
    /PRIVATE rule[^]*\(fan-in 1\)[^]*PRIVATE note/,
  );
});

test('it works in a worktree, for a workspace in a subfolder, and removes what is orphaned', () => {
  const main = repositoryWith(
    Object.fromEntries(Object.entries(TREE).map(([path, content]) => [`js code/${path}`, content])),
  );
  const worktree = join(folderWith({}), 'other');
  git(main, 'worktree', 'add', '--quiet', worktree);
  const root = join(worktree, 'js code');
  expect(ctx(root, 'init', '--git-hook').status).toBe(0);
  write(root, IMPORT);
  commitAll(worktree);
  expect(committed(root, 'packages/lib/AGENTS.md')).toContain('(fan-in 1)');

  write(root, { 'packages/app/package.json': null, 'packages/app/src': null, 'scratch.txt': '' });
  git(worktree, 'commit', '--all', '--message', 'remove');
  expect([git(root, 'ls-files', 'packages/app'), git(root, 'status', '--porcelain')]).toEqual([
    '',
    '?? "js code/scratch.txt"',
  ]);
});

test('a commit of named paths leaves nothing stale staged', () => {
  const root = repositoryWith({ ...TREE, ...IMPORT });
  ctx(root, 'init', '--git-hook');
  commitAll(root);
  write(root, { 'packages/app/src/a.ts': '' });
  git(root, 'commit', '--message', 'no import', 'packages/app/src/a.ts');
  expect(committed(root, 'packages/lib/AGENTS.md')).not.toContain('(fan-in 1)');
  expect(git(root, 'status', '--porcelain')).toBe('');
});

test('it joins Husky and Lefthook', () => {
  const husky = repositoryWith({ ...TREE, '.husky/pre-commit': 'npx lint-staged\n' });
  const lefthook = repositoryWith({
    ...TREE,
    'lefthook.yml': '# mine\npre-commit:\n  commands:\n    lint:\n      run: eslint\n',
  });
  for (const root of [husky, lefthook, husky, lefthook]) ctx(root, 'init', '--git-hook');
  expect(read(husky, '.husky/pre-commit')).toMatch(
    /^if .* ctx index --stage; .* fi \|\| exit 1\nnpx lint-staged\n$/,
  );
  expect(read(lefthook, 'lefthook.yml')).toMatch(/^# mine/);
  expect(parse(read(lefthook, 'lefthook.yml'))['pre-commit'].commands).toEqual({
    lint: { run: 'eslint' },
    ctx: { run: expect.stringContaining('--stage') },
  });
});

test('a hooks folder that other repositories share is not edited', () => {
  const root = repositoryWith(TREE);
  git(root, 'config', 'core.hooksPath', folderWith({}));
  expect(ctx(root, 'init', '--git-hook')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('other repositories share'),
  });
});

test('without an install the commit goes through, also after an older hook is renewed', () => {
  const root = repositoryWith(TREE);
  write(root, {
    '.git/hooks/pre-commit':
      '#!/bin/sh\nPATH=node_modules/.bin:"$(git rev-parse --git-common-dir)"/../node_modules/.bin:"$PATH" ctx index --stage || exit 1\n',
  });
  chmodSync(join(root, '.git/hooks/pre-commit'), 0o755);
  ctx(root, 'init', '--git-hook');
  write(root, { node_modules: null });
  expect(run(root, ['git', 'commit', '--all', '--message', 'x'])).toMatchObject({
    status: 0,
    stderr: 'ctx is not installed, so the documents were not updated.\n',
  });
});
