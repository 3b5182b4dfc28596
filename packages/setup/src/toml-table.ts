/** Adds a table to a TOML file as text, so that its comments and layout stay. */

import { asObject, InputError, messageOf, type JsonObject } from '@ctxgraph/workspace';
import { parse as parseToml } from 'smol-toml';
import type { Edits } from './edits';
import { valueAt } from './json-edit';

export function tableAt(keys: string[]): RegExp {
  return new RegExp(`(^\\r?\\n)?^\\[${keys.join('\\.')}\\]\\r?\\n(\\w+ = .*\\r?\\n?)*`, 'm');
}

export function tomlValue(edits: Edits, file: string, keys: string[]): unknown {
  try {
    return valueAt(parseToml(edits.text(file)), keys);
  } catch (error) {
    throw new InputError(
      `${file}:${String(asObject(error).line)}: ${messageOf(error).split('\n')[0]}`,
    );
  }
}

export function addTable(edits: Edits, file: string, keys: string[], entries: object): void {
  const table = [`[${keys.join('.')}]`, ...Object.entries(entries).map(entryLine)];
  edits.appendLines(
    file,
    edits.exists(file) ? ['', ...table] : table,
    tomlValue(edits, file, keys) === undefined ? /(?!)/ : /^/,
  );
  // An inline `key = { … }` cannot be extended by a table, which shows here.
  tomlValue(edits, file, keys);
}

/** Only entries that the table has, each on one line, are replaced. */
export function replaceEntries(
  edits: Edits,
  file: string,
  keys: string[],
  entries: JsonObject,
): void {
  edits.change(file, (text) =>
    text.replace(tableAt(keys), (table) =>
      table.replace(/^(\w+) = .*[^,[\s]$/gm, (line, key: string) =>
        key in entries ? entryLine([key, entries[key]]) : line,
      ),
    ),
  );
}

function entryLine([key, value]: [string, unknown]): string {
  return `${key} = ${JSON.stringify(value).replaceAll('","', '", "')}`;
}
