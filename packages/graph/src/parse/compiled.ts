import type { ParseRules } from '@ctxgraph/model';

/** Turns the rules into what a reader searches with, once for all files. */
export function compiled<T>(compile: (rules: ParseRules) => T): (rules: ParseRules) => T {
  let known: { rules: ParseRules; value: T } | undefined;
  return (rules) => {
    if (known?.rules !== rules) known = { rules, value: compile(rules) };
    return known.value;
  };
}
