import { commitAll, git, repositoryWith, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { isMerged } from './merged';

/** Twenty lines, with some replaced. */
const text = (lines = {}) => ({
  'a.py': Array.from({ length: 20 }, (_, index) => `${lines[index] ?? `line ${index}`}\n`).join(''),
});
const on =
  (branch) =>
  (...trees) =>
  (root) => {
    git(root, 'switch', '--quiet', branch);
    for (const tree of trees) {
      write(root, tree);
      commitAll(root);
    }
  };
const [lane, main] = [on('lane'), on('main')];
const squash = (root) => {
  main()(root);
  git(root, 'merge', '--squash', 'lane');
  commitAll(root);
};
const pick = (commit) => (root) => {
  main()(root);
  git(root, 'cherry-pick', '-x', commit);
};
const makeExecutable = (root) => {
  git(root, 'switch', '--quiet', 'lane');
  git(root, 'config', 'core.fileMode', 'false');
  git(root, 'update-index', '--chmod=+x', 'a.py');
  commitAll(root);
};
const TWO = lane(text({ 2: 'x' }), text({ 2: 'x', 15: 'y' }));

test.each([
  ['a squash beside other edits', true, [TWO, main(text({ 4: 'm' })), squash]],
  ['a squash that was rewritten later', true, [TWO, squash, main(text({ 2: 'm' }))]],
  [
    'commits picked with a rewrite between them',
    true,
    [TWO, pick('lane~'), main(text({ 2: 'm' })), pick('lane')],
  ],
  ['a squashed deletion and binary', true, [lane({ 'a.py': null }, { b: '\0b' }), squash]],
  ['one of two commits', false, [TWO, pick('lane~')]],
  ['indentation after a squash', false, [TWO, squash, lane(text({ 2: '  x', 15: 'y' }))]],
  ['the same edit, indented otherwise', false, [lane(text({ 2: ' x' })), main(text({ 2: 'x' }))]],
  ['a line end', false, [lane(text({ 2: 'x\r' })), main(text({ 2: 'x' }))]],
  ['half of a squash undone', false, [TWO, squash, lane(text({ 2: 'x' }))]],
  ['all of a squash undone', false, [TWO, squash, lane(text())]],
  ['a mode after a squash', false, [TWO, squash, makeExecutable]],
  ['other bytes in a binary', false, [lane({ b: '\0a' }), main({ b: '\0b' })]],
])('%s counts as merged: %s', (_, expected, steps) => {
  const root = repositoryWith(text());
  git(root, 'branch', 'lane');
  for (const step of steps) step(root);
  expect(isMerged(root, git(root, 'rev-parse', 'lane'), 'main')).toBe(expected);
});
