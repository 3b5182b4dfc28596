import { expect, test } from 'vitest';
import { didYouMean } from './suggest';

test.each([
  ['lisb', ['apps/shop/src/lib', 'libs'], ' Did you mean "libs"?'],
  ['pakages', ['docs/content/packages', 'packages'], ' Did you mean "packages"?'],
  ['utlis', ['@shop/ui', '@shop/utils'], ' Did you mean "@shop/utils"?'],
  ['server', ['apps', 'libs'], ''],
])('%s', (given, known, sentence) => {
  expect(didYouMean(given, known)).toBe(sentence);
});
