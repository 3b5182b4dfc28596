import { monorepo } from '@ctxgraph/testing';
import { expect, test } from 'vitest';
import { documentsOf, section } from '../__tests__/indexing';

/** `left` tests the first file of `core`, and `right` tests the one named. */
async function commands(second, scripts, tree = {}) {
  const written = await documentsOf(
    monorepo(
      { core: {}, left: { scripts }, right: { scripts } },
      {
        'packages/core/src/index.ts': "export * from './one'; export * from './two';",
        'packages/core/src/one.ts': 'export const one = () => 1;',
        'packages/core/src/two.ts': 'export const two = () => 2;',
        'packages/left/a.test.ts': "import { one } from 'core'; one();",
        'packages/right/a.test.ts': `import { ${second} } from 'core'; ${second}();`,
        ...tree,
      },
    ),
  );
  return section(written['packages/core/AGENTS.md'], 'Commands').map((item) =>
    item.replaceAll('`', ''),
  );
}

test('a second project is named only if its tests reach more', async () => {
  expect(await commands('one', { test: 'jest' })).toHaveLength(1);
  expect(await commands('two', { test: 'jest' })).toEqual([
    'Tests that reach it, in left: npm run test -w left',
    'Tests that reach it, in right: npm run test -w right',
  ]);
});

test('a shared suite runs for each project that reaches it', async () => {
  const root = { 'package.json': { workspaces: ['packages/*'], scripts: { test: 'vitest run' } } };
  expect(await commands('one', {}, root)).toEqual([
    'Tests that reach it, in left, right: npm run test -- packages/left/ packages/right/',
  ]);
});
