import { edgesOf, graphAt } from '@ctxgraph/graph-testing';
import { folderWith } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

const user = (folder, name) => ({
  [`${folder}/package.json`]: { name },
  [`${folder}/a.ts`]: "import 'db';",
});
const db = (folder) => ({
  [`${folder}/package.json`]: { name: 'db', main: 'a.ts' },
  [`${folder}/a.ts`]: '',
});

test.each([
  [
    'Rush',
    {
      'rush.json':
        '// why\n{ "projects": [{ "projectFolder": "x/db" }, { "projectFolder": "app" }] }',
      ...db('x/db'),
      ...user('app', 'app'),
    },
  ],
  [
    'a package named again',
    {
      'package.json': { workspaces: ['x/*', '!x/d*', './x/db'] },
      ...db('x/db'),
      ...user('x/app', 'app'),
      ...user('x/draft', 'draft'),
    },
  ],
  [
    'a workspace inside another',
    {
      'package.json': { workspaces: ['db'] },
      ...db('db'),
      'web/pnpm-workspace.yaml': 'packages: [apps/*]',
      ...user('web/apps/app', 'app'),
    },
  ],
  [
    'a stray project.json',
    {
      'package.json': { workspaces: ['*'] },
      ...db('db'),
      ...user('app', 'app'),
      'app/data/project.json': { tags: [] },
      'app/data/b.ts': "import 'db';",
    },
  ],
])('with %s, app uses db', async (_, tree) => {
  expect(edgesOf(await graphAt(folderWith(tree)))).toEqual(['app -> db (runtime)']);
});
