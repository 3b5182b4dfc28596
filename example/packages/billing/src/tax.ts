/** Rates by region. */

import { round, type Cents } from '@shop/money';

const RATES: Record<string, number> = { DE: 0.19, FR: 0.2 };

export function taxFor(net: Cents, region: string): Cents {
  const rate = RATES[region];
  if (rate === undefined) throw new RangeError(`No rate for ${region}`);
  return round(net * rate);
}
