import { expect, test } from 'vitest';
import { createInvoice } from './invoice';

test('adds tax', () => {
  expect(createInvoice([100, 900], 'DE')).toEqual({ total: 1190 });
});
