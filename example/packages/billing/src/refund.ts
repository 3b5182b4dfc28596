import type { Invoice } from './invoice';

/** The invoice that cancels another. */
export function refund({ total }: Invoice): Invoice {
  return { total: -total };
}
