/** Puts code of ours before the functions and constructors of Node's own modules. */

import { syncBuiltinESMExports } from 'node:module';

type Callable = (...args: unknown[]) => unknown;

/**
 * A proxy keeps all else about the original, such as its name and what `util.promisify` looks for.
 * @param before may return other arguments.
 */
export function intercept(
  owner: object,
  names: string[],
  before: (args: unknown[], self: unknown) => unknown[] | undefined,
): void {
  const members = owner as Record<string, Callable | undefined>;
  for (const name of names) {
    const original = members[name];
    if (!original) continue;
    members[name] = new Proxy(original, {
      apply: (target, self, args: unknown[]) =>
        Reflect.apply(target, self, before(args, self) ?? args),
      construct: (target, args: unknown[], subclass) =>
        Reflect.construct(target, before(args, undefined) ?? args, subclass) as object,
    });
  }
  syncBuiltinESMExports();
}
