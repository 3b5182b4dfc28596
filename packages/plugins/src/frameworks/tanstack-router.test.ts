import { entriesOf, importedBy } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('routes inside their layouts', async () => {
  expect(
    await entriesOf(
      '@tanstack/router-plugin',
      'src/routes/__root.tsx src/routes/_in.posts.$id.tsx src/routes/posts_.edit.tsx src/routes/-own/a.tsx',
      {},
    ),
  ).toEqual([
    'src/routes/__root.tsx: TanStack layout',
    'src/routes/_in.posts.$id.tsx: TanStack route /posts/$id in src/routes/__root.tsx',
    'src/routes/posts_.edit.tsx: TanStack route /posts/edit in src/routes/__root.tsx',
  ]);
});

test('an ignored route tree leads to its routes', async () => {
  const tree = {
    'tsr.config.json': {},
    '.gitignore': '*.gen.ts',
    'src/main.ts': "import { routeTree } from './routeTree.gen';",
  };
  expect(await importedBy('src/main.ts', 'src/routes/a.tsx', tree)).toBe('src/routes/a.tsx');
});
