import { expect, test } from 'vitest';
import { entriesOf } from '../__tests__/graphs';

test('the plugins that a config names by their paths', async () => {
  expect(
    await entriesOf('oxlint', 'rules/a.js', {
      '.oxlintrc.json': { jsPlugins: ['./rules/a.js', 'outside'] },
    }),
  ).toEqual(['rules/a.js: input of .oxlintrc.json']);
});
