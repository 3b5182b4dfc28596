import { folderWith } from '@ctxgraph/testing';
import { readWorkspace } from '@ctxgraph/workspace';
import { expect, test } from 'vitest';
import { readOwners } from './owners';

const RULES = `* @all
*.js @js # a comment
/build/logs/ @logs
docs/* @docs
apps/ @apps
/apps/github
**/deep @deep
/a\\ b/ a@example.com
[Ab].md @never
`;

test.each([
  ['x/a.js', '@js'],
  ['x/a.JS', '@all'],
  ['build/logs/x/y', '@logs'],
  ['x/build/logs/y', '@all'],
  ['docs/a.md', '@docs'],
  ['docs/x/a.md', '@all'],
  ['x/apps/a', '@apps'],
  ['apps/github/a', ''],
  ['x/deep/a', '@deep'],
  ['a b/c', 'a@example.com'],
  ['A.md', '@all'],
])('%s is owned by %j', async (path, owner) => {
  const workspace = await readWorkspace(
    folderWith({ 'package.json': {}, '.github/CODEOWNERS': RULES, CODEOWNERS: '* @second' }),
  );
  expect(readOwners(workspace).of(path).join()).toBe(owner);
});
