import type { Cents } from '@shop/money';
import { taxFor } from './tax';

export interface Invoice {
  total: Cents;
}

/**
 * Builds an invoice from a cart.
 * @throws {RangeError} for an unknown region.
 */
export function createInvoice(prices: Cents[], region: string): Invoice {
  const net = prices.reduce((sum, price) => sum + price, 0);
  return { total: net + taxFor(net, region) };
}
