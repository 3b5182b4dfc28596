/**
 * A way to cache values that repeat a great deal, such as the same import in a thousand files.
 * Each distinct value is stored once, and is one object when it is read back.
 */

/** Where a value stands in the table. */
export type Place = number;
const NOWHERE: Place = -1;

export class ValueTable {
  /** JSON values. A list holds the places of its items, which come before it. */
  readonly entries: unknown[] = [];
  readonly #byIdentity = new Map<unknown, Place>([[undefined, NOWHERE]]);
  readonly #byJson = new Map<string, Place>();

  readonly place = (value: unknown): Place => {
    let place = this.#byIdentity.get(value);
    if (place !== undefined) return place;
    const entry = Array.isArray(value) ? value.map(this.place) : value;
    const json = JSON.stringify(entry);
    place = this.#byJson.get(json) ?? this.entries.push(entry) - 1;
    this.#byJson.set(json, place);
    this.#byIdentity.set(value, place);
    return place;
  };
}

/** Turns the entries of a table back into values, in place. */
export function reviveTable(entries: unknown[]): (place?: Place) => unknown {
  const at = (place = NOWHERE): unknown => (place === NOWHERE ? undefined : entries[place]);
  entries.forEach((entry, place) => {
    if (Array.isArray(entry)) entries[place] = (entry as Place[]).map(at);
  });
  return at;
}
