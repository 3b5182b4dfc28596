import { fileOf, graphOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

const TREE = {
  'package.json': '{\n  "name": "root"\n}\n',
  'pnpm-workspace.yaml': 'packages:\n  - "é *"\n',
  'ctx.config.yaml': 'tests:\n  # - none\naliases:\n  one: é a/b.ts\n',
  'é a/package.json': '{\n  "name": "a"\n}\n',
  'é a/tsconfig.json': '{\n  "compilerOptions": { "paths": { "two": ["./c.ts"] } }\n}\n',
  'é a/a.ts': "/** Serves the café. */\n\nimport 'one';\nimport 'two';\n",
  'é a/b.ts': '',
  'é a/c.ts': '',
};

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('files saved with %s read like clean ones', async (_, save) => {
  const graph = await graphOf(
    Object.fromEntries(Object.entries(TREE).map(([path, text]) => [path, save(text)])),
  );
  expect(graph.warnings).toEqual([]);
  expect(fileOf(graph, 'é a/a.ts')).toMatchObject({
    project: 'a',
    description: 'Serves the café.',
    imports: [{ file: 'é a/b.ts' }, { file: 'é a/c.ts' }],
  });
});

test('a legacy code page keeps its imports, and is named instead of garbled', async () => {
  const graph = await graphOf({ ...TREE, 'é a/a.ts': Buffer.from(TREE['é a/a.ts'], 'latin1') });
  expect(graph.warnings).toEqual([expect.stringContaining('é a/a.ts is not saved as UTF-8')]);
  expect(fileOf(graph, 'é a/a.ts')).toMatchObject({ description: undefined, imports: [{}, {}] });
});
