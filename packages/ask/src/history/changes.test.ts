import { join } from 'node:path';
import { git, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { changesSince } from './changes';

test.each(['.', 'site'])('edits that git is told to overlook count, in %s', (folder) => {
  const names = ['assumed', 'both', 'deleted', 'plain', 'same', 'skipped', 'sparse'];
  const top = repositoryWith(Object.fromEntries(names.map((name) => [join(folder, name), name])));
  const root = join(top, folder);
  git(root, 'update-index', '--assume-unchanged', 'assumed', 'both', 'deleted', 'same');
  git(root, 'update-index', '--skip-worktree', 'both', 'skipped', 'sparse');
  git(root, 'config', 'diff.autoRefreshIndex', 'false');
  write(root, { assumed: '1', both: '2', plain: '3', skipped: '4', deleted: null, sparse: null });
  const marks = git(root, 'ls-files', '-v');
  expect(changesSince(root, 'HEAD').files.map(({ before, after }) => [before, after])).toEqual([
    ['assumed', 'assumed'],
    ['both', 'both'],
    ['deleted', undefined],
    ['plain', 'plain'],
    ['skipped', 'skipped'],
  ]);
  expect(git(root, 'ls-files', '-v')).toBe(marks);
});
