import { expect, test } from 'vitest';
import { round } from './index';

test('rounds half a cent up', () => {
  expect(round(10.5)).toBe(11);
});
