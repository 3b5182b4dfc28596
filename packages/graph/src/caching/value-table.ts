/**
 * A way to cache values that repeat a great deal, such as the same import in a thousand files.
 * Each distinct value is stored once, and is one object when it is read back.
 */

import { asciiJson, memo } from '@ctxgraph/workspace';

/** Where a value stands in the table. */
export type Place = number;
const NOWHERE: Place = -1;

export class ValueTable {
  readonly #byIdentity = new Map<unknown, Place>([[undefined, NOWHERE]]);
  readonly #byJson = new Map<string, Place>();

  /** A list is stored as the places of its items, which come before it. */
  readonly place = (value: unknown): Place => {
    if (Array.isArray(value)) return this.#placeOf(`[${value.map(this.place).join()}]`);
    return memo(this.#byIdentity, value, () => this.#placeOf(asciiJson(value)));
  };

  /** The JSON of an object with some fields, and these entries as its `table`. */
  jsonWith(fields: object): string {
    return `{"table":[${[...this.#byJson.keys()].join()}],${asciiJson(fields).slice(1)}`;
  }

  #placeOf(json: string): Place {
    return memo(this.#byJson, json, () => this.#byJson.size);
  }
}

/** Turns the entries of a table back into values, in place. */
export function reviveTable(entries: unknown[]): (place?: Place) => unknown {
  const at = (place = NOWHERE): unknown => (place === NOWHERE ? undefined : entries[place]);
  entries.forEach((entry, place) => {
    if (Array.isArray(entry)) entries[place] = (entry as Place[]).map(at);
  });
  return at;
}
