/** Stand-ins for the parts of JavaScript and Node that configs use. None touches the disk. */

import { posix } from 'node:path';
import {
  absolute,
  assign,
  isCallable,
  isPlain,
  located,
  memberOf,
  REST,
  Unknown,
  UNKNOWN,
  type Callable,
} from '@ctxgraph/model';
import { asArray, type JsonObject } from '@ctxgraph/workspace';

/** Longer values are no settings, and may be a loop that doubles them. */
export const LONGEST_VALUE = 20_000;

/** Calls one of JavaScript's own functions, if all that it is given is plain. */
function onPlain(call: (...args: never[]) => unknown, owner?: unknown): Callable {
  return (...args) =>
    args.every((arg) => typeof arg === 'string' || typeof arg === 'number' || arg instanceof RegExp)
      ? (Reflect.apply(call, owner, args) as unknown)
      : UNKNOWN;
}

export function pathOfUrl(url: unknown): unknown {
  const href = memberOf(url, 'href') ?? url;
  return typeof href === 'string' ? href.replace(/^file:\/\//, '') : UNKNOWN;
}

/** @param cwd the folder in which the tool would run. */
export function nodeModule(
  name: string,
  cwd: string,
  exists: (path: string) => boolean,
): JsonObject | undefined {
  switch (name) {
    case 'path': {
      const path = pathModule(cwd);
      return { ...path, posix: path };
    }
    case 'pathe':
      return pathModule(cwd);
    case 'url':
      return { fileURLToPath: pathOfUrl, URL: url };
    case 'fs':
      return {
        existsSync: onPlain((given: string) => exists(located(cwd, given))),
        [REST]: UNKNOWN,
      };
    default:
      return undefined;
  }
}

function pathModule(cwd: string): JsonObject {
  return {
    join: onPlain((...parts: string[]) => posix.join(...parts)),
    resolve: onPlain((...parts: string[]) => posix.resolve(absolute(cwd), ...parts)),
    relative: onPlain((from: string, to: string) =>
      posix.relative(absolute(located(cwd, from)), absolute(located(cwd, to))),
    ),
    dirname: onPlain((given: string) => posix.dirname(given)),
    basename: onPlain((given: string, ending?: string) => posix.basename(given, ending)),
    normalize: onPlain((given: string) => posix.normalize(given)),
    sep: '/',
  };
}

function url(given: unknown, base: unknown): unknown {
  const from = memberOf(base, 'href') ?? base;
  if (
    typeof given !== 'string' ||
    (from !== undefined && typeof from !== 'string') ||
    !URL.canParse(given, from)
  )
    return UNKNOWN;
  const { href, pathname, port, origin } = new URL(given, from);
  return { href: decodeURI(href), pathname: decodeURI(pathname), port, origin };
}

/** @param env what the script sets. Any other variable is unset, as in a fresh shell. */
export function globals(cwd: string, env: JsonObject): JsonObject {
  const entriesOf = (value: unknown): [string, unknown][] | undefined =>
    isPlain(value) && !(REST in value) ? Object.entries(value) : undefined;
  return {
    undefined,
    process: {
      env,
      cwd: () => absolute(cwd),
      platform: 'linux',
      argv: [],
      [REST]: UNKNOWN,
    },
    URL: url,
    RegExp: onPlain((source: string, flags?: string) => new RegExp(source, flags)),
    String: onPlain(String),
    Number: onPlain(Number),
    parseInt: onPlain(parseInt),
    Boolean: (value: unknown) => (value instanceof Unknown ? value : Boolean(value)),
    Array: {
      isArray: (value: unknown) => (value instanceof Unknown ? value : Array.isArray(value)),
      [REST]: UNKNOWN,
    },
    Object: {
      assign: (target: unknown, ...sources: unknown[]) =>
        sources.reduce(assign, isPlain(target) ? target : assign({}, target)),
      freeze: (value: unknown) => value,
      keys: (value: unknown) => entriesOf(value)?.map(([key]) => key) ?? UNKNOWN,
      values: (value: unknown) => entriesOf(value)?.map(([, item]) => item) ?? UNKNOWN,
      entries: (value: unknown) => entriesOf(value) ?? UNKNOWN,
      fromEntries: (pairs: unknown) =>
        (Array.isArray(pairs) ? pairs : [UNKNOWN]).reduce<JsonObject>((object, pair) => {
          const [key, value] = asArray(pair);
          return assign(object, typeof key === 'string' ? { [key]: value } : UNKNOWN);
        }, {}),
      [REST]: UNKNOWN,
    },
  };
}

const OF_STRINGS =
  /^(replace(All)?|split|slice|trim|startsWith|endsWith|includes|to(Lower|Upper)Case|toString|concat)$/;
const OF_LISTS =
  /^(map|flatMap|filter|forEach|find|some|reduce|concat|flat|push|unshift|slice|includes)$/;

/** A member of any value, with the methods of strings and lists. */
export function propertyOf(owner: unknown, key: string): unknown {
  if (typeof owner !== 'string' && !Array.isArray(owner))
    return owner instanceof RegExp ? UNKNOWN : memberOf(owner, key);
  const own: unknown = Reflect.get(Object(owner) as object, key);
  if (/^(length|\d+)$/.test(key)) return own;
  if (!isCallable(own)) return UNKNOWN;
  if (typeof owner === 'string') return OF_STRINGS.test(key) ? onPlain(own, owner) : UNKNOWN;
  if (key === 'join' && owner.every((item) => typeof item === 'string')) return onPlain(own, owner);
  return OF_LISTS.test(key) && owner.length < LONGEST_VALUE ? own.bind(owner) : UNKNOWN;
}
