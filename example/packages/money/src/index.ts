export type Cents = number;

/** Rounds half a cent up. */
export function round(amount: number): Cents {
  return Math.round(amount);
}
