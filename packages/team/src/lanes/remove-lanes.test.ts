import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, ctx, git, linkTo, read, run, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { laneNames, shop, withLane } from './__tests__/shop';

const remove = (root) => ctx(root, 'lane', 'remove', 'api');
const keptRefs = (root) => git(root, 'for-each-ref', '--format=%(subject)', 'refs/ctx').split('\n');
function commit(folder, subject, tree) {
  write(folder, tree);
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--message', subject);
}
const hidden = (flag) => (lane) => {
  git(lane, 'update-index', flag, 'api/a.txt');
  write(lane, { 'api/a.txt': 'mine\n' });
};
const newRepository = (path) => (lane) => git(lane, 'init', '--quiet', path);

test.each([
  ['a skip-worktree edit', hidden('--skip-worktree'), 'not committed: api/a.txt'],
  ['an assume-unchanged edit', hidden('--assume-unchanged'), 'not committed: api/a.txt'],
  [
    'text that is only staged',
    (lane) => {
      write(lane, { 'api/a.txt': 'staged\n' });
      git(lane, 'add', '.');
      write(lane, { 'api/a.txt': 'a\n' });
    },
    'not committed: api/a.txt',
  ],
  [
    'a file that status is set to hide',
    (lane) => {
      git(lane, 'config', 'status.showUntrackedFiles', 'no');
      write(lane, { 'api/new.txt': '' });
    },
    'not committed: api/new.txt',
  ],
  [
    'a commit on a detached HEAD',
    (lane) => {
      git(lane, 'switch', '--quiet', '--detach');
      commit(lane, 'try', { 'api/a.txt': 'b\n' });
    },
    'has left lane/api',
  ],
  [
    'a rebase that has stopped',
    (lane) => git(lane, '-c', 'sequence.editor=echo break >', 'rebase', '--quiet', '-i', 'HEAD'),
    'middle of a rebase',
  ],
  ['a lock', (lane) => git(lane, 'worktree', 'lock', lane), 'git worktree unlock'],
  ['a secret in an ignored folder', (lane) => write(lane, { 'local/x/.env': 'A' }), 'local/x/.env'],
  ['an ignored repository', newRepository('local/fork'), 'another repository in local/fork'],
  ['a repository in a tracked folder', newRepository('api'), 'api/.git'],
  ['a clone among the installs', newRepository('node_modules/@x/y'), 'node_modules/@x/y'],
  [
    'a secret that this checkout only links to',
    (lane, root) => {
      write(lane, { '.env': 'A' });
      write(root, { '.env': linkTo(join(lane, '.env')) });
    },
    'this version of .env',
  ],
  [
    'a worktree that git has moved',
    (lane, root) => git(root, 'worktree', 'move', lane, `${lane}-2`),
    'is checked out in',
  ],
])('%s stops the removal', (_, act, message) => {
  const { root, lane } = withLane();
  act(lane, root);
  const refs = git(root, 'for-each-ref');
  expect(remove(root)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect([laneNames(root), git(root, 'for-each-ref')]).toEqual([['api'], refs]);
});

test('a secret above the workspace stops it too', () => {
  const top = shop({ 'site/package.json': { name: 'site' }, 'site/ctx.config.yaml': '' });
  const root = join(top, 'site');
  expect(ctx(root, 'lane', 'add', 'api=new/').status).toBe(0);
  write(`${top}.lanes/api`, { '.env': 'A' });
  expect(remove(root).stderr).toContain('this version of .env');
  write(top, { '.env': 'A' });
  expect(remove(root).status).toBe(0);
});

test('installs and copies go, and other ignored files are put aside, each time in a new place', () => {
  const root = shop();
  write(root, { 'local/same.txt': 'same' });
  for (const store of ['api', 'api.2']) {
    const { lane } = withLane(root);
    git(lane, 'update-index', '--skip-worktree', 'api/a.txt');
    write(lane, {
      'node_modules/x/test/key.pem': '',
      'local/same.txt': 'same',
      'local/notes.md': store,
    });
    expect(remove(root).stdout).toContain(
      `Moved 1 ignored file to ${root}.lanes/.removed/${store}: local/notes.md.`,
    );
    expect(existsSync(lane)).toBe(false);
  }
  expect(read(`${root}.lanes/.removed`, 'api/local/notes.md')).toBe('api');
});

test('the tips of two lanes of one name are kept, and so is a commit that was left behind', () => {
  const root = shop();
  for (const subject of ['first', 'second']) {
    const { lane } = withLane(root);
    git(lane, 'switch', '--quiet', '--detach');
    commit(lane, `${subject} try`, { 'api/a.txt': 'try\n' });
    git(lane, 'switch', '--quiet', 'lane/api');
    commit(lane, subject, { 'api/a.txt': subject });
    git(root, 'merge', '--squash', 'lane/api');
    commitAll(root);
    const [, ref] = /Kept the tip of lane\/api as (\S+)\./.exec(remove(root).stdout);
    expect(git(root, 'log', '-1', '--format=%s', ref)).toBe(subject);
  }
  expect(keptRefs(root).sort()).toEqual(['first', 'first try', 'second', 'second try']);
});

test('a lane whose folder is away keeps its index, and takes no other worktree with it', () => {
  const { root, lane } = withLane();
  git(root, 'worktree', 'add', '--quiet', '--detach', `${root}-own`);
  renameSync(`${root}-own`, `${root}-unmounted`);
  write(lane, { 'api/a.txt': 'staged\n' });
  git(lane, 'add', '.');
  renameSync(lane, `${lane}-away`);
  expect(remove(root).stderr).toMatch(/not committed: api\/a.txt[^]*Put it back/);

  git(`${lane}-away`, 'reset', '--quiet', '--hard');
  rmSync(`${lane}-away`, { recursive: true });
  write(lane, { 'unrelated.txt': 'mine' });
  expect(remove(root).stdout).toContain(`Left ${lane}`);
  expect(read(lane, 'unrelated.txt')).toBe('mine');
  expect(run(`${root}-unmounted`, ['git', 'status']).status).toBe(0);
  expect(git(root, 'worktree', 'list')).not.toContain('.lanes');
});
