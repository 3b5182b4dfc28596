import { parse, TomlError } from 'smol-toml';
import { InputError } from './errors';
import type { JsonObject } from './json';

/** @throws {InputError} with the file and line. */
export function parseToml(path: string, text: string): JsonObject {
  try {
    return parse(text.replace(/\r(?!\n)/g, '\n'), { integersAsBigInt: 'asNeeded' });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '');
    throw new InputError(`${path}:${error.line}: not valid TOML (${cause}).`);
  }
}
