import { expect, test } from 'vitest';
import { edgesIn, partOf, partsIn } from '../__tests__/parts';

test('a workspace has the modules that it uses, joined by requirements and imports', async () => {
  const graph = await partsIn({
    'go.work': 'go 1.22\n\nuse (\n\t./api // the server\n\t"./lib"\n)\nuse ./kit\n',
    'api/go.mod':
      'module x.dev/api\nrequire (\n\tx.dev/lib v0.0.0\n\ta.b/gin v1.0.0\n\ta.b/c v1.0.0 // indirect\n)\n',
    'api/a_test.go': 'package api\nimport k "x.dev/kit/mock"\n',
    'lib/go.mod': 'module x.dev/lib\n',
    'lib/doc.go': '// Package lib adds.\npackage lib\n',
    'kit/go.mod': 'module x.dev/kit\n',
    'old/go.mod': 'module x.dev/old\n',
  });
  expect(edgesIn(graph)).toEqual({
    'x.dev/api@api': 'x.dev/kit:tests x.dev/lib:runtime',
    'x.dev/kit@kit': '',
    'x.dev/lib@lib': '',
  });
  expect([partOf(graph, 'x.dev/api').libraries, partOf(graph, 'x.dev/lib').description]).toEqual([
    ['a.b/gin'],
    'Package lib adds.',
  ]);
});

test('without one, only a replacement takes the code here, and a circle is no fault', async () => {
  const graph = await partsIn({
    'a/go.mod': 'module a\nrequire b v1.0.0\nreplace b v1.0.0 => ../b\nreplace c => ../c\n',
    'b/go.mod': 'module b\nrequire a v1.0.0\nreplace a => ../a\n',
    'c/go.mod': 'module c\nrequire a v1.0.0\n',
    'c/testdata/go.mod': 'module sample\n',
  });
  expect([edgesIn(graph), graph.cycles]).toEqual([
    { 'a@a': 'b:runtime', 'b@b': 'a:runtime', 'c@c': 'a:declared' },
    [],
  ]);
});
