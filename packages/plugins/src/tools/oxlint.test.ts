import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('the plugins that a config names by their paths', async () => {
  expect(
    await entriesOf('oxlint', 'rules/a.js', {
      '.oxlintrc.json': { jsPlugins: ['./rules/a.js', 'outside'] },
    }),
  ).toEqual(['rules/a.js: input of .oxlintrc.json']);
});
