import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf, section } from '../__tests__/indexing';

test('a topic has the projects that name it, declare it or only import it', async () => {
  const written = await documentsOf(
    monorepo(
      { a: { dependencies: { marked: '1', zod: '1' } }, b: {}, plugin: { keywords: ['marked'] } },
      { 'packages/b/index.ts': "import 'zod';" },
    ),
  );
  expect(section(written['INDEX.md'], 'Topics')).toEqual([
    '`marked`: `a`, `plugin`',
    '`zod`: `a`, `b`',
  ]);
});
