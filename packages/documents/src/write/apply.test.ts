import { join } from 'node:path';
import { folderWith, snapshot, write } from '@ctxgraph/testing';
import { changesMade } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { applyPlan, disk } from './apply';
import { planChanges } from './plan';

const BLOCK = '<!-- ctx:begin -->\n\nnew\n\n<!-- ctx:end -->\n';
const NAME = 'a/AGENTS.md';

test.each([
  ['was made', {}, 'new', 'Theirs\n', `Theirs\n\n${BLOCK}`],
  ['was saved', { [NAME]: 'Mine\n' }, 'new', 'Theirs\n', `Theirs\n\n${BLOCK}`],
  ['was deleted', { [NAME]: 'Mine\n' }, 'new', null, BLOCK],
  ['got the block', {}, 'new', BLOCK, BLOCK],
  [
    'got text that keeps it from removal',
    { [NAME]: BLOCK },
    undefined,
    `Theirs\n\n${BLOCK}`,
    'Theirs\n',
  ],
])('a file that %s after the plan is what the write starts from', (_, tree, block, saved, text) => {
  const root = folderWith(tree);
  const plan = planChanges(root, [{ path: NAME, block }]);
  write(root, { [NAME]: saved });
  expect(applyPlan(plan, disk(root))).toEqual(plan);
  expect(snapshot(root)).toEqual({ [NAME]: text });
});

test.each([
  ['written, with its folder', {}, 'new', { [NAME]: BLOCK }],
  ['removed', { [NAME]: BLOCK }, undefined, {}],
])('a file can be %s, which counts as a change', (_, tree, block, files) => {
  const root = folderWith(tree);
  const [change] = planChanges(root, [{ path: NAME, block }]).changes;
  expect([disk(root)(change), snapshot(root)]).toEqual([true, files]);
  expect(changesMade()).toContain(join(root, NAME));
});

test.each([
  [4, 1, []],
  [5, 0, ['a.md: it could not be written (something else keeps changing it).']],
])('a file that changes under %i tries is written %i times', (times, written, refusals) => {
  const change = { path: 'a.md', replan: () => change };
  let tries = 0;
  const done = applyPlan({ changes: [change], refusals: [] }, () => ++tries > times);
  expect([done.changes.length, done.refusals]).toEqual([written, refusals]);
});

test.each([
  ["EACCES: permission denied, open '/a/b.md'", 'EACCES: permission denied'],
  ['ENOSPC: no space left on device, write', 'ENOSPC: no space left on device'],
  ['it is old, and in use', 'it is old, and in use'],
])('the fault %j refuses that file alone, without the call', (message, cause) => {
  const plan = { changes: [{ path: 'a.md' }, { path: 'b.md' }], refusals: ['Earlier.'] };
  const destination = ({ path }) => {
    if (path === 'a.md') throw new Error(message);
    return true;
  };
  expect(applyPlan(plan, destination)).toEqual({
    changes: [{ path: 'b.md' }],
    refusals: ['Earlier.', `a.md: it could not be written (${cause}).`],
  });
});
