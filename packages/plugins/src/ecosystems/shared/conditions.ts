/** When code is compiled, in terms of the switches that a command can set: Cargo's features, Go's build tags. */

import type { Condition, Switches } from '@ctxgraph/model';
import { sortedUnique } from '@ctxgraph/workspace';

export const ALWAYS: Condition = [{ on: [], off: [] }];
export const NEVER: Condition = [];
/** Holds on some machines, as a test of the operating system does. So does its negation. */
export const SOMEWHERE: Condition = [{ on: [], off: [], isUnsure: true }];

/** Alternatives multiply, so only the first few are kept. */
const MAX_ALTERNATIVES = 32;

export function switched(name: string, isOn: boolean): Condition {
  return [isOn ? { on: [name], off: [] } : { on: [], off: [name] }];
}

export function allOf(conditions: Condition[]): Condition {
  return conditions.reduce(
    (left, right) =>
      left
        .flatMap((a) =>
          right.map((b): Switches => ({
            on: sortedUnique([...a.on, ...b.on]),
            off: sortedUnique([...a.off, ...b.off]),
            ...((a.isUnsure ?? b.isUnsure) && { isUnsure: true }),
          })),
        )
        .filter(({ on, off }) => !on.some((name) => off.includes(name)))
        .slice(0, MAX_ALTERNATIVES),
    ALWAYS,
  );
}

export function meets(enabled: Set<string>, { on, off }: Switches): boolean {
  return on.every((name) => enabled.has(name)) && !off.some((name) => enabled.has(name));
}

export function holds(enabled: Set<string>, condition: Condition): boolean {
  return condition.some((switches) => meets(enabled, switches));
}

export function distinct(conditions: Condition[]): Condition[] {
  return [...new Map(conditions.map((each) => [JSON.stringify(each), each])).values()];
}
