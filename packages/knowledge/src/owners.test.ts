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

const SECTIONS = `/a/ @all
[Platform] @platform
/a/
!/a/generated/
/a/generated/kept.js @never
src/*.css @styles nobody

^[Web apps][2] @web @@maintainer
/b/
/b/own/ @dee
/c
/d/**
/e/[a-c].js

[PLATFORM]
/a/late/ @late
`;

test.each([
  ['a/x.js', '@all,@platform'],
  ['a/generated/kept.js', '@all'],
  ['a/late/x.js', '@all,@late'],
  ['b/x/y.js', '@web,@@maintainer'],
  ['b/own/src/x.css', '@styles,@dee'],
  ['c/x.js', ''],
  ['d/x.js', '@web,@@maintainer'],
  ['d/x/y.js', ''],
  ['e/b.js', '@web,@@maintainer'],
  ['e/d.js', ''],
])("in GitLab's sections, %s is owned by %j", async (path, owners) => {
  const workspace = await readWorkspace(folderWith({ 'package.json': {}, CODEOWNERS: SECTIONS }));
  expect(readOwners(workspace).of(path).join()).toBe(owners);
});

test.each([
  [{ '.gitlab/CODEOWNERS': 'src/a.js @a' }, ['@a']],
  [{ CODEOWNERS: 'src/a.js @a', '.gitlab-ci.yml': '' }, ['@a']],
  [{ CODEOWNERS: 'src/a.js @a', '.gitlab-ci.yml': '', '.github/a.yml': '' }, []],
  [{ CODEOWNERS: 'src/a.js @a' }, []],
])('only GitLab finds a relative path at any depth: %j', async (tree, owners) => {
  const workspace = await readWorkspace(folderWith({ 'package.json': {}, ...tree }));
  expect(readOwners(workspace).of('lib/src/a.js')).toEqual(owners);
});
