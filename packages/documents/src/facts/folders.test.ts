import { documents, folderWith, monorepo, read, write } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { clean, index, section } from '../__tests__/indexing';

const filesIn = (folder, count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `packages/a/src/${folder}/f${i}.ts`,
      `/** File number ${i}. */\n\nexport const v${i} = 1;`,
    ]),
  );

test('a folder that earns an index takes its files out of the project index', async () => {
  const tree = {
    ...filesIn('large', 17),
    ...filesIn('small', 6),
    'packages/a/src/index.ts': "import { v1 } from './large/f1';",
  };
  const root = folderWith(monorepo({ a: {}, b: {} }, { ...tree, 'ctx.config.yaml': 'depth: 2' }));
  await index(root);
  const indexes = () => Object.keys(documents(root)).filter((path) => path.includes('/src/'));
  expect(indexes()).toEqual(['packages/a/src/large/INDEX.md']);
  const [project, folder] = [
    read(root, 'packages/a/INDEX.md'),
    read(root, 'packages/a/src/large/INDEX.md'),
  ];
  expect(section(project, 'Folders with an index')).toEqual(['[`src/large`](src/large/INDEX.md)']);
  expect([section(project, 'Files').length, section(folder, 'Files').length]).toEqual([7, 17]);
  expect(section(folder, 'Used from outside')).toEqual([
    '`v1` (value, `src/large/f1.ts`): Used by `src/index.ts`.',
  ]);

  write(root, { 'ctx.config.yaml': null });
  await index(root);
  expect(indexes()).toEqual([]);
});

test('llms.txt is written on request, and cleaned', async () => {
  const root = folderWith(
    monorepo({ a: { description: 'Does a.' } }, { 'ctx.config.yaml': 'llmsTxt: true' }),
  );
  await index(root);
  expect(section(read(root, 'llms.txt'), 'Projects')).toEqual([
    '[`a`](packages/a/INDEX.md): Does a.',
  ]);
  expect((await clean(root)).changes.map(({ path }) => path)).toContain('llms.txt');
});
