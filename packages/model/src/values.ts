/** The values of a config that is read and never run: plain data, and what could not be known. */

import { isObject, joinPath, type JsonObject } from '@ctxgraph/workspace';

/** Stands for the workspace's folder in absolute paths, so that no result depends on the real one. */
export const ROOT = '/_';

export function absolute(path: string): string {
  return path === '.' ? ROOT : `${ROOT}/${path}`;
}

/** The workspace path that a config means by a path, which may be relative to a folder. */
export function located(folder: string, given: string): string {
  if (given === ROOT || given.startsWith(`${ROOT}/`))
    return joinPath('.', `.${given.slice(ROOT.length)}`);
  return given.startsWith('/') ? given : joinPath(folder, given);
}

export interface Source {
  /** The package that it was imported from, for a value that comes from outside the workspace. */
  from?: string | undefined;
  /** The export or member that was last asked for. */
  name?: string | undefined;
  /** For the result of a call. */
  args?: unknown[] | undefined;
}

/** A value that only running the code would give. */
export class Unknown {
  readonly #source: Source;

  constructor(source: Source = {}) {
    this.#source = source;
  }

  source(): Source {
    return this.#source;
  }
}

export const UNKNOWN = new Unknown();

/** A function of the config, which the interpreter steps through, or one of our stand-ins. */
export type Callable = (...args: unknown[]) => unknown;

export function isCallable(value: unknown): value is Callable {
  return typeof value === 'function';
}

export function isPlain(value: unknown): value is JsonObject {
  return isObject(value) && !(value instanceof Unknown || value instanceof RegExp);
}

/** Where an object keeps the unknown value that was spread into it, which may hold any key. */
export const REST = '\0rest';

export function memberOf(owner: unknown, key: string): unknown {
  if (owner instanceof Unknown) return new Unknown({ ...owner.source(), name: key });
  if (isCallable(owner))
    return key === 'resolve' ? (Reflect.get(owner, key) as unknown) : undefined;
  if (!isPlain(owner)) return undefined;
  return Object.hasOwn(owner, key) ? owner[key] : owner[REST];
}

/** Like `Object.assign`, which here never reaches a prototype. */
export function assign(target: JsonObject, source: unknown): JsonObject {
  const entries = source instanceof Unknown ? { [REST]: source } : isPlain(source) ? source : {};
  for (const [key, value] of Object.entries(entries)) if (key !== '__proto__') target[key] = value;
  return target;
}

/** Objects merge key by key, lists are joined, and otherwise the second wins: as in Vite and webpack. */
export function merged(first: unknown, second: unknown): unknown {
  const [a, b] = [first, second].map((side, index) =>
    side instanceof Unknown && isPlain([second, first][index]) ? assign({}, side) : side,
  );
  if (b === undefined || b === null) return a;
  if (a !== undefined && (Array.isArray(a) || Array.isArray(b))) return [a, b].flat();
  if (!isPlain(a) || !isPlain(b)) return b;
  const both = Object.keys(b).map((key) => [
    key,
    Object.hasOwn(a, key) ? merged(a[key], b[key]) : b[key],
  ]);
  return assign({ ...a }, Object.fromEntries(both));
}

/** What tools pass to a config that is a function. */
const CONTEXT = { mode: 'test', command: 'serve', env: {}, config: {} };

/** The settings behind `defineConfig(…)`, `withPlugin(…)`, and a function that returns them. */
export function unwrapped(value: unknown, context: unknown = CONTEXT, depth = 0): unknown {
  if (depth > 8) return UNKNOWN;
  if (isCallable(value)) return unwrapped(value(context, context), context, depth + 1);
  const { name = '', args = [] } = value instanceof Unknown ? value.source() : {};
  if (!/^(define|with|compose|default$|$)|Config$|^merge/.test(name)) return value;
  const inner = args.map((arg) => unwrapped(arg, context, depth + 1)).filter(isPlain);
  if (inner.length === 0) return value;
  // A wrapper takes its own options after the config.
  return /^(defineConfig$|merge)/.test(name) ? inner.reduce<unknown>(merged, {}) : inner[0];
}
