import { folderWith, monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { createNodes } from './plugin';

async function targetsIn(tree) {
  const results = await createNodes[1](
    Object.keys(tree).filter((path) => path.endsWith('.json')),
    { targetName: 'docs' },
    { workspaceRoot: folderWith(tree) },
  );
  const projects = results.flatMap(([, result]) => Object.entries(result.projects));
  return Object.fromEntries(projects.map(([root, { targets }]) => [root, Object.keys(targets)]));
}

test('real projects get the target under its chosen name, and other manifests nothing', async () => {
  const tree = monorepo(
    { a: {}, nameless: { name: undefined } },
    { 'nx.json': {}, 'libs/b/project.json': {}, 'packages/a/fixtures/x/package.json': '{ broken' },
  );
  expect(await targetsIn(tree)).toEqual({
    '.ctx': ['ctx-analyze', 'agents-check', 'docs'],
    'libs/b': ['docs'],
    'packages/a': ['docs'],
  });
});

test.each([
  ['', ['examples/kept', 'packages/app', 'packages/demo', 'packages/old']],
  ['exclude: [', ['examples/kept', 'packages/app', 'packages/demo', 'packages/old']],
  ['exclude: { projects: [old] }', ['examples/kept', 'packages/app', 'packages/demo']],
  [
    "{ examples: true, exclude: { projects: ['packages/*'] } }",
    ['examples/kept', 'examples/plain'],
  ],
])('only projects with documents get the target, with the config "%s"', async (config, roots) => {
  const tree = monorepo(
    { app: { dependencies: { demo: '*' } }, demo: {}, playground: {}, old: {} },
    {
      'nx.json': {},
      'ctx.config.yaml': config,
      'examples/plain/project.json': {},
      'examples/kept/project.json': {},
      'examples/kept/AGENTS.md': '<!-- ctx:begin -->\n<!-- ctx:end -->\n',
    },
  );
  expect(Object.keys(await targetsIn(tree)).sort()).toEqual(['.ctx', ...roots]);
});
