import { folderWith, monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { createNodes } from './plugin';

test('real projects get the target under its chosen name, and other manifests nothing', async () => {
  const tree = monorepo(
    { a: {}, nameless: { name: undefined } },
    { 'nx.json': {}, 'libs/b/project.json': {}, 'packages/a/fixtures/x/package.json': '{ broken' },
  );
  const results = await createNodes[1](
    Object.keys(tree),
    { targetName: 'docs' },
    { workspaceRoot: folderWith(tree) },
  );
  const projects = results.flatMap(([, result]) => Object.entries(result.projects));
  expect(
    Object.fromEntries(projects.map(([root, { targets }]) => [root, Object.keys(targets)])),
  ).toEqual({
    '.ctx': ['ctx-analyze', 'agents-check', 'docs'],
    'libs/b': ['docs'],
    'packages/a': ['docs'],
  });
});
