/** Reading JSON whose shape nobody has promised us. */

import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { InputError, lineAt } from './errors';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** A string or a list of them, as a list. */
export function asStrings(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return asArray(value).filter((item) => typeof item === 'string');
}

export function asStringMap(value: unknown): Record<string, string> {
  const entries = Object.entries(asObject(value));
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
  );
}

/**
 * Parses a file that must hold an object. Comments and trailing commas are fine everywhere but
 * in `package.json`, where package managers reject them too.
 * @throws {InputError} with the file and line.
 */
export function parseJsonObject(path: string, text: string): JsonObject {
  const value = parseJson(path, text);
  if (value === undefined) return {};
  if (!isObject(value)) throw new InputError(`${path}:1: expected a JSON object.`);
  return value;
}

/** The same for any value. */
export function parseJson(path: string, text: string): unknown {
  return parseStrictly(text) ?? parseLeniently(path, text);
}

/** Many times faster than the library, which is left to accept the rest or to name its fault. */
function parseStrictly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function parseLeniently(path: string, text: string): unknown {
  const strict = /(^|\/)package\.json$/.test(path);
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, {
    disallowComments: strict,
    allowTrailingComma: !strict,
    allowEmptyContent: !strict,
  });
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    throw new InputError(
      `${path}:${lineAt(text, error.offset)}: not valid JSON (${cause.toLowerCase()}).`,
    );
  }
  return value;
}
