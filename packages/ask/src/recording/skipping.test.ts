import { expect, test } from 'vitest';
import { skipsAlways } from './skipping';

test.each([
  "it.skip('a', () => {});",
  "describe.skip.each([1])('a', () => {});",
  "test.todo('a');",
  "xit('a', () => {});",
  "it('a', { skip: true }, () => {});",
  "it('is pending');",
])('%s skips on every machine', (text) => {
  expect(skipsAlways(text)).toBe(true);
});

test.each([
  "it.skipIf(isWindows)('a', () => {});",
  "(hasDatabase ? it : it.skip)('a', () => {});",
  "it('a', function () { if (!online) this.skip(); });",
  "it('a', ({ skip }) => { skip(); });",
  "it('a', { skip: !online }, () => {});",
  "if (offline)\n  it.skip('a', () => {});",
])('%s may not, even beside a plain skip', (text) => {
  expect(skipsAlways(`it.skip('b', () => {});\n${text}`)).toBe(false);
});

test('a skip by a helper of the user is not known to be plain', () => {
  expect(skipsAlways("withDatabase('a', () => {});")).toBe(false);
});
