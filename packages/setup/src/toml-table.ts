/** Edits a table of a TOML file as text, so that the file's comments and layout stay. */

import { isDeepStrictEqual } from 'node:util';
import { asObject, InputError, messageOf, type JsonObject } from '@ctxgraph/workspace';
import { parse as parseToml } from 'smol-toml';
import type { Edits } from './edits';
import { valueAt } from './json-edit';
import { unlessMalformed } from './meaning';

/** The table's heading and the entries that follow it, of which a list may take several lines. */
function tableAt(keys: string[]): RegExp {
  const entry = String.raw`[ \t]*\w+ *= *(\[\s*\n[^]*?^\s*\].*|.*)\r?\n?`;
  return new RegExp(String.raw`(^\r?\n)?^\[${keys.join('\\.')}\]\r?\n(${entry})*`, 'm');
}

export function tomlValue(file: string, text: string, keys: string[]): unknown {
  try {
    return valueAt(parseToml(text), keys);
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
    edits.text(file) === '' ? table : ['', ...table],
    tomlValue(file, edits.text(file), keys) === undefined ? /(?!)/ : /^/,
  );
  // An inline `key = { … }` cannot be extended by a table, which shows here.
  tomlValue(file, edits.text(file), keys);
}

/** `undefined` if the table has a comment, or a layout from which it cannot be cut whole. */
export function withoutTable(file: string, text: string, keys: string[]): string | undefined {
  const table = tableAt(keys).exec(text)?.[0];
  if (table === undefined || table.includes('#')) return undefined;
  const rest = text.replace(tableAt(keys), '');
  // Entries that are left over would fall to the table above.
  const cut = unlessMalformed(() => tomlValue(file, table, keys));
  return isDeepStrictEqual(cut, tomlValue(file, text, keys)) ? rest : undefined;
}

/** Replaces all of the entries or none. Each must stand on one line of the table, without a comment. */
export function replaceEntries(
  edits: Edits,
  file: string,
  keys: string[],
  entries: JsonObject,
): void {
  const edited = edits
    .text(file)
    .replace(tableAt(keys), (table) =>
      table.replace(/^(\w+) = [^#\n]*[^,[\s#]$/gm, (line, key: string) =>
        key in entries ? entryLine([key, entries[key]]) : line,
      ),
    );
  const table = asObject(unlessMalformed(() => tomlValue(file, edited, keys)));
  if (Object.entries(entries).every(([key, value]) => isDeepStrictEqual(table[key], value)))
    edits.change(file, () => edited);
}

function entryLine([key, value]: [string, unknown]): string {
  return `${key} = ${JSON.stringify(value).replaceAll('","', '", "')}`;
}
