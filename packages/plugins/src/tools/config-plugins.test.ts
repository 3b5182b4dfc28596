import { entriesOf } from '@ctxgraph/graph-testing';
import { expect, test } from 'vitest';

test('a file that a config hands to a plugin is an entry point, and one that it only names is none', async () => {
  const config =
    "const a = withWords('./src/words.ts'); export default a({ skip: ['./src/old.ts'] });";
  expect(await entriesOf('next', 'src/words.ts src/old.ts', { 'next.config.ts': config })).toEqual([
    'src/words.ts: loaded by a plugin in next.config.ts',
  ]);
});

test('next-intl has a usual place for its file', async () => {
  expect(await entriesOf('next-intl', 'src/i18n/request.ts')).toEqual([
    'src/i18n/request.ts: next-intl config',
  ]);
});
