/** Reads the texts that a settings file had in the past, any of which may be malformed. */

import { isDeepStrictEqual } from 'node:util';
import { InputError, isObject, loadYaml, parseJsonObject } from '@ctxgraph/workspace';
import { commentsAt, isEmptyHolder, valueAt, type JsonPath } from './json-edit';

export function formerValue(path: string, text: string | undefined, keys: JsonPath): unknown {
  return unlessMalformed(() => valueAt(parseJsonObject(path, text ?? '{}'), keys));
}

/** @returns a test of whether another text differs from this one only in its layout. */
export async function sameMeaning(path: string, text: string): Promise<(other: string) => boolean> {
  const { parseYaml } = await loadYaml();
  const meaning = (each: string): unknown => {
    if (/\.jsonc?$/.test(path))
      return [JSON.stringify(parseJsonObject(path, each)), commentsAt(each)];
    return /\.ya?ml$/.test(path)
      ? [withoutEmpties(parseYaml(path, each).value), each.match(/#.*/g)]
      : each.trimEnd();
  };
  const own = meaning(text);
  return (other) =>
    isDeepStrictEqual(
      unlessMalformed(() => meaning(other)),
      own,
    );
}

export function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** To Lefthook, a key with nothing under it is no key. */
function withoutEmpties(value: unknown): unknown {
  const rest = isObject(value)
    ? Object.fromEntries(
        Object.entries(value)
          .map(([key, item]): [string, unknown] => [key, withoutEmpties(item)])
          .filter(([, item]) => item !== null),
      )
    : value;
  return rest === undefined || isEmptyHolder(rest) ? null : rest;
}
