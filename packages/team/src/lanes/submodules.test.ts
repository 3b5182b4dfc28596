import { existsSync, renameSync } from 'node:fs';
import { commitAll, ctx, git, read, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { shop, withLane } from './__tests__/shop';

const submodule = (root, ...args) =>
  git(root, '-c', 'protocol.file.allow=always', 'submodule', '--quiet', ...args);
const remove = (root) => ctx(root, 'lane', 'remove', 'api');

/** `api/lib` is a submodule, and has one of its own. */
function withSubmodules() {
  const remote = repositoryWith({ 'lib.txt': 'lib\n', '.gitignore': '.env\n' });
  submodule(remote, 'add', repositoryWith({ 'inner.txt': 'inner\n' }), 'inner');
  commitAll(remote);
  const root = shop();
  submodule(root, 'add', remote, 'api/lib');
  submodule(root, 'update', '--init', '--recursive');
  git(root, 'config', 'submodule.api/lib.ignore', 'all');
  commitAll(root);
  return { root, remote };
}

test('a lane gets its submodules from the disk, with their remotes, and can be checked and removed', () => {
  const { root, remote } = withSubmodules();
  renameSync(`${remote}/.git`, `${remote}/unreachable`);
  const { lane } = withLane(root);
  expect(read(lane, 'api/lib/inner/inner.txt')).toBe('inner\n');
  expect(git(`${lane}/api/lib`, 'remote', 'get-url', 'origin')).toBe(remote);
  expect([ctx(root, 'lane', 'check').status, remove(root).status]).toEqual([0, 0]);
  expect([existsSync(lane), read(root, 'api/lib/lib.txt')]).toEqual([false, 'lib\n']);
});

test('edits, secrets and unpushed commits in a submodule stop the removal', () => {
  const { root, lane } = withLane(withSubmodules().root);
  const lib = `${lane}/api/lib`;
  write(lib, { 'inner/inner.txt': 'edit\n' });
  expect(remove(root).stderr).toContain('not committed: api/lib/inner/inner.txt');
  write(lib, { 'inner/inner.txt': 'inner\n', '.env': 'A' });
  expect(remove(root).stderr).toContain('api/lib/.env');

  write(lib, { '.env': null, 'lib.txt': 'more\n' });
  git(lib, 'switch', '--quiet', '--create', 'work');
  commitAll(lib);
  git(lib, 'switch', '--quiet', '--detach', 'HEAD~');
  expect(remove(root).stderr).toContain('api/lib of the lane api has commits');
  git(lib, 'branch', '--delete', '--force', 'work');
  const [, ref] = /on no branch as (\S+) in/.exec(remove(root).stdout);
  expect(git(`${root}/api/lib`, 'show', `${ref}:lib.txt`)).toBe('more');
});

test('so do the commits of a submodule that git has put away, and files in its empty folder', () => {
  const { root, lane } = withLane(withSubmodules().root);
  const lib = `${lane}/api/lib`;
  write(lane, { 'api/lib': null });
  submodule(lane, 'update', '--init');
  git(lib, 'switch', '--quiet', '--create', 'work');
  commitAll(lib);
  submodule(lane, 'deinit', '--force', '--all');
  expect(remove(root).stderr).toContain('api/lib of the lane api has commits');
  write(lib, { 'note.txt': '' });
  expect(remove(root).stderr).toContain('not committed: api/lib/note.txt');
});
