import { refund, type Invoice } from '@shop/billing';

export function cancelAll(invoices: Invoice[]): Invoice[] {
  return invoices.map(refund);
}
