import { commitAll, git, repositoryWith, succeed, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { withRemote } from './__tests__/remotes';
import { cloneOf } from './__tests__/stacks';
import { prepareProposal } from './prepare-proposal';
import { propose } from './pull-request';
import { Repository } from './repository';

const BRANCH = 'ctx/documents/main';

function setUp() {
  const root = repositoryWith({ 'a.md': 'Old\n' });
  const remote = withRemote(root);
  const prepare = (text, from = root, extra = {}) =>
    prepareProposal({
      repository: new Repository(from, 'checkout'),
      remote: 'origin',
      branch: BRANCH,
      base: 'main',
      parent: git(from, 'rev-parse', 'HEAD'),
      files: [{ path: 'a.md', content: Buffer.from(text) }],
      title: 'Update',
      body: 'Why.',
      author: { name: 'ctx', email: 'ctx@example.com' },
      couldBeOurs: ({ path }) => path === 'a.md',
      ...extra,
    });
  const push = (...args) => {
    const { commit } = prepare(...args);
    git(args[1] ?? root, 'push', '--quiet', '--force', 'origin', `${commit}:refs/heads/${BRANCH}`);
    return commit;
  };
  const byHand = (change) => {
    const clone = cloneOf(remote, '--branch', BRANCH);
    change(clone);
    git(clone, 'push', '--quiet', '--force');
  };
  return { root, remote, prepare, push, byHand };
}

const amend = (clone) => {
  write(clone, { 'a.md': 'Mine\n' });
  git(clone, 'commit', '--all', '--amend', '--no-edit');
};
const message = (clone) => git(clone, 'log', '-1', '--format=%B');

test.each([
  ['amended', amend],
  ['reworded', (clone) => git(clone, 'commit', '--amend', '-m', `Mine\n\n${message(clone)}`)],
  [
    'followed by a copy of its message',
    (clone) => git(clone, 'commit', '--allow-empty', '-C', 'HEAD'),
  ],
  [
    'moved onto a commit of theirs',
    (clone) => {
      const ours = git(clone, 'rev-parse', 'HEAD');
      git(clone, 'reset', '--hard', 'HEAD^');
      commitAll(clone);
      git(clone, 'cherry-pick', ours);
    },
  ],
])('a commit that a person has %s is not replaced, until it is merged', (_, change) => {
  const { root, prepare, push, byHand } = setUp();
  push('One\n');
  byHand(change);
  expect(() => prepare('Two\n')).toThrow('Someone has added a commit');
  git(root, 'pull', '--quiet', '--ff-only', 'origin', BRANCH);
  expect(() => prepare('Two\n')).not.toThrow();
});

test('an untouched commit is replaced, also from a shallow clone', () => {
  const { root, remote, push } = setUp();
  push('One\n');
  commitAll(root);
  git(root, 'push', '--quiet');
  push('Two\n', cloneOf(`file://${remote}`, '--depth=1'));
  expect(git(remote, 'rev-list', '--count', `main..${BRANCH}`)).toBe('1');
});

test('a change to the branch after it was examined fails the push', () => {
  const { remote, prepare, push, byHand } = setUp();
  push('One\n');
  const proposal = prepare('Two\n');
  byHand(amend);
  expect(() => propose(proposal)).toThrow('stale info');
  expect(git(remote, 'show', `${BRANCH}:a.md`)).toBe('Mine');
});

test('unpushed commits below a proposal are dropped only by the checkout that has them', () => {
  const { root, remote, prepare, push } = setUp();
  commitAll(root);
  push('One\n', root, { isParentUnpushed: true });
  expect(() => prepare('Two\n', cloneOf(remote))).toThrow('rests on commits');
  git(root, 'reset', '--hard', 'HEAD^');
  expect(() => prepare('Two\n')).not.toThrow();
});

test('a commit without a seal stays in the history of its branch, and is refused if it shows an amend', () => {
  const { root, remote, prepare, push } = setUp();
  const date = git(root, 'log', '-1', '--format=%cI');
  const unsealed = (tree, committed = date) => {
    const clone = cloneOf(remote);
    write(clone, tree);
    git(clone, 'add', '--all');
    succeed(clone, ['git', 'commit', '-m', 'Update\n\nWhy.\n\nProposed-by: ctx'], {
      env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: committed },
    });
    git(clone, 'push', '--quiet', '--force', 'origin', `HEAD:${BRANCH}`);
    return git(clone, 'rev-parse', 'HEAD');
  };
  unsealed({ 'a.md': 'Mine\n' }, '2001-01-01T00:00:00Z');
  expect(() => prepare('Two\n')).toThrow('Someone has');
  unsealed({ 'notes.md': 'Mine\n' });
  expect(() => prepare('Two\n')).toThrow('Someone has');

  const old = unsealed({ 'a.md': 'One\n' });
  expect(prepare('One\n').commit).toBe(old);
  push('Two\n');
  const last = push('Three\n');
  expect([git(remote, 'rev-parse', `${last}^2`), prepare('Three\n').commit]).toEqual([old, last]);
});
