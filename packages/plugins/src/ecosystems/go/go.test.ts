import { edgesIn, partOf, partsIn } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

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

test('tests get their build tags, and a module without a package gets no command', async () => {
  const tested = (head) => `${head}\n\npackage a\n\nfunc TestA(t *testing.T) {}\n`;
  const graph = await partsIn({
    'a/go.mod': 'module a\n',
    'a/a_test.go': tested('//go:build !db'),
    'a/b_test.go': tested('//go:build db && (linux || darwin) && !race'),
    'a/c_test.go': tested('// +build slow,net'),
    'a/d_test.go': tested('//go:build ignore'),
    'a/e_test.go': tested('//go:build windows || other'),
    'e2e/go.mod': 'module e2e\n',
    'e2e/a_test.go': tested('//go:build e2e'),
    'pins/go.mod': 'module pins\n',
    'pins/pins.go': '//go:build pins\n\npackage pins\n',
    'pins/testdata/a.go': 'package a\n',
  });
  const commands = (name) => partOf(graph, name).commands.map(({ args }) => args.join(' '));
  expect(commands('a').slice(0, -2)).toEqual([
    'go test ./...',
    'go test -tags db ./...',
    'go test -tags net,slow ./...',
  ]);
  expect([commands('e2e'), commands('pins')]).toEqual([['go test -tags e2e ./...'], []]);
});
