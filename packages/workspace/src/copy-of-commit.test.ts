import { join } from 'node:path';
import { commitAll, git, repositoryWith, snapshot, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { inCopyOf } from './copy-of-commit';

const submodule = (root, ...args) =>
  git(root, '-c', 'protocol.file.allow=always', 'submodule', '--quiet', ...args);
const textsAt = (root, commit, options?) =>
  inCopyOf(root, commit, (copy) => Promise.resolve(snapshot(copy, /\.txt$/)), options);

function withSubmodules() {
  const lib = repositoryWith({ 'a.txt': 'old' });
  submodule(lib, 'add', repositoryWith({ 'b.txt': 'inner' }), 'inner');
  commitAll(lib);
  const root = repositoryWith({});
  submodule(root, 'add', lib, 'lib');
  submodule(root, 'update', '--init', '--recursive');
  commitAll(root);
  return root;
}
const RECORDED = { 'lib/a.txt': 'old', 'lib/inner/b.txt': 'inner' };

test('submodules are copied as the commit records them, also after they are removed', async () => {
  const root = withSubmodules();
  const commit = git(root, 'rev-parse', 'HEAD');
  write(root, { 'lib/a.txt': 'new' });
  commitAll(join(root, 'lib'));
  expect(await textsAt(root, commit)).toEqual(RECORDED);
  expect(git(join(root, 'lib'), 'status', '--porcelain')).toBe('');
  git(root, 'rm', '--force', 'lib');
  expect(await textsAt(root, commit)).toEqual(RECORDED);
});

test('a submodule that lacks the commit stays empty, unless its HEAD may stand in', async () => {
  const root = withSubmodules();
  git(root, 'update-index', '--cacheinfo', `160000,${'1'.repeat(40)},lib`);
  git(root, 'commit', '--message', 'Move on');
  const commit = git(root, 'rev-parse', 'HEAD');
  expect(await textsAt(root, commit)).toEqual({});
  expect(await textsAt(root, commit, { mayUseSubmoduleHead: true })).toEqual(RECORDED);
});
