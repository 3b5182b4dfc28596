import { createInvoice } from '@shop/billing';

export function amountDue(prices: number[]): number {
  return createInvoice(prices, 'DE').total;
}
