import { graphOf, importsOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('excluded files are neither read, listed nor missed', async () => {
  const graph = await graphOf({
    'ctx.config.yaml': 'exclude:\n  files: [vendor]',
    'a.ts': "import './vendor/b';",
    'vendor/b.ts': 'not ( code',
  });
  expect([
    graph.files.has('vendor/b.ts'),
    importsOf(graph, 'a.ts'),
    graph.unresolved,
    graph.warnings,
  ]).toEqual([false, [], [], []]);
});
