import { edgesOf, graphOf } from '@ctxgraph/graph-testing';
import type { Graph } from '@ctxgraph/model';
import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';

function graphWith(projects: string, app: string, lib = ''): Promise<Graph> {
  return graphOf(
    monorepo(
      { app: {}, lib: { name: '@x/lib' }, other: {} },
      {
        '.moon/workspace.yml': `projects: ${projects}`,
        'packages/app/moon.yml': app,
        'packages/lib/moon.yml': lib,
      },
    ),
  );
}

test.each([
  ["['packages/*']", 'dependsOn: [lib, unknown]', ''],
  ["['packages/*/moon.yml']", 'dependsOn: [{ id: lib, scope: build }]', ''],
  ["['packages/*', '!packages/other']", "dependsOn: ['@x/lib']", ''],
  ["['packages/*']", 'dependsOn: [shared]', 'id: shared'],
  ['{ web: packages/app, base: ./packages/lib/ }', 'dependsOn: [base]', ''],
  ["{ globs: ['packages/*'], sources: { base: packages/lib } }", 'dependsOn: [base]', ''],
  ["{ globs: ['packages/*'], globFormat: source-path }", 'dependsOn: [packages/lib]', ''],
  ["['packages/*']", "tasks: { a: { deps: ['lib:build', '^:build', '~:b', other] } }", ''],
  ["['packages/*']", "tasks: { a: { deps: [{ target: '#ui:build' }] } }", 'tags: [ui]'],
])('projects %s with %s', async (projects, app, lib) => {
  expect(edgesOf(await graphWith(projects, app, lib))).toEqual(['app -> @x/lib (declared)']);
});

test('a malformed config is named', async () => {
  const { warnings } = await graphWith("['packages/*']", 'dependsOn: [lib');
  expect(warnings).toEqual([expect.stringMatching(/^packages\/app\/moon.yml:1: not valid YAML/)]);
});

test('an unknown id is named', async () => {
  const { warnings } = await graphWith(
    "['packages/*']",
    "{ dependsOn: [Lib], tasks: { a: { deps: ['^:a', '~:b', '#none:c'] } } }",
  );
  expect(warnings).toEqual([expect.stringContaining('packages/app depends on "Lib"')]);
});
