import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test("a target's main file, and a configuration's replacement", async () => {
  expect(
    await entriesOf('nx', 'apps/a/main.ts apps/a/prod.ts', {
      'nx.json': {},
      'apps/a/project.json': {
        targets: {
          build: {
            executor: '@nx/esbuild:esbuild',
            options: { main: '{projectRoot}/main.ts' },
            configurations: { production: { fileReplacements: [{ with: 'apps/a/prod.ts' }] } },
          },
        },
      },
    }),
  ).toEqual([
    'apps/a/main.ts: main file of the target build',
    'apps/a/prod.ts: replacement in the target build',
  ]);
});
