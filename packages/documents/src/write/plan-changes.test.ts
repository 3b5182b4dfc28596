import { folderWith, linkTo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { planChanges } from './plan';

const marked = (block) => `<!-- ctx:begin -->\n\n${block}\n\n<!-- ctx:end -->\n`;

/** The plan for these blocks, by path, with text in place of bytes. */
function planned(tree, blocks) {
  const documents = Object.entries(blocks).map(([path, block]) => ({ path, block }));
  const { changes, outcome, ...rest } = planChanges(folderWith(tree), documents);
  return {
    ...rest,
    changes: changes.map(({ path, reason, after }) => [path, reason, after?.toString()]),
    outcome: Object.fromEntries([...outcome].map(([path, bytes]) => [path, bytes?.toString()])),
  };
}

test('changes come by path, each with its reason, and the outcome has every file', () => {
  const tree = { 'b.md': marked('old'), 'c.md': marked('old'), 'd.md': marked('new') };
  const blocks = {
    'c.md': undefined,
    'a.md': 'new',
    'b.md': 'new',
    'd.md': 'new',
    'e.md': undefined,
  };
  expect(planned(tree, blocks)).toEqual({
    changes: [
      ['a.md', 'missing', marked('new')],
      ['b.md', 'stale', marked('new')],
      ['c.md', 'orphaned', undefined],
    ],
    outcome: { 'a.md': marked('new'), 'b.md': marked('new'), 'd.md': marked('new') },
    current: 1,
    refusals: [],
    warnings: [],
  });
});

test.each([
  [' \t\r\n\n', undefined],
  ['Mine \n', 'Mine \n'],
  [' Mine', ' Mine'],
])('a file that has %j beside an orphaned block is left as %j', (rest, after) => {
  expect(planned({ 'a.md': `${marked('old')}\n${rest}` }, { 'a.md': undefined }).changes).toEqual([
    ['a.md', 'orphaned', after],
  ]);
});

test('the target of a link is emptied, and not removed', () => {
  const tree = { 'a.md': marked('old'), 'b.md': linkTo('a.md') };
  expect(planned(tree, { 'a.md': undefined, 'b.md': undefined }).changes).toEqual([
    ['a.md', 'orphaned', ''],
  ]);
});

test.each([
  ['the one that lives there', 'a.md', { 'b.md': 'link', 'a.md': 'own' }, 'own', 1],
  ['one with a block', 'a.md', { 'a.md': undefined, 'b.md': 'link' }, 'link', 0],
  ['one with facts', 'CLAUDE.md', { 'CLAUDE.md': '@AGENTS.md', 'b.md': 'link' }, 'link', 0],
])('of two documents that are one file, %s wins', (_, real, blocks, block, warned) => {
  const { changes, warnings } = planned({ [real]: '', 'b.md': linkTo(real) }, blocks);
  expect([changes, warnings.length]).toEqual([[[real, 'missing', marked(block)]], warned]);
});

test('a CLAUDE.md that links to another folder gets no import, which would mean another file', () => {
  const tree = { 'rules/a.md': '', 'CLAUDE.md': linkTo('rules/a.md') };
  expect(planned(tree, { 'CLAUDE.md': '@AGENTS.md' }).changes).toEqual([]);
});

test('a place that cannot be written is refused only if it should get a block', () => {
  expect(
    planned({ 'a.md/x': '', 'b.md/x': '' }, { 'a.md': 'new', 'b.md': undefined }),
  ).toMatchObject({
    changes: [],
    refusals: ['a.md: it is not a regular file.'],
  });
});
