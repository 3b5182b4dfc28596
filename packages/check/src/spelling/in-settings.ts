/** A new name in a string of JSON or TOML settings; `undefined` where no spelling is sure to work. */

import { at } from '@ctxgraph/workspace';
import type { Place } from '../reading/rewrite';
import { asArgument, inShell, needsRun } from './in-shell';
import { isPlain, isUnwritable, type Renaming } from './name';

/** The strings that are known to start something, by who reads them. */
export interface Readers {
  shell: string[];
  program: string[];
}

export function inSettings(
  text: string,
  { line, column }: Place,
  renaming: Renaming,
  readers: Readers,
): string | undefined {
  const own = at(text.split('\n'), line - 1);
  const end = column + renaming.from.length;
  const string = [...own.matchAll(/"(?:[^"\\]|\\.)*"|'[^']*'/g)].find(
    ({ index, 0: whole }) => index < column && end < index + whole.length,
  );
  const isAmong = (values: string[]): boolean =>
    values.some((value) => JSON.stringify(value) === string?.[0]);
  const unescaped = (part: string): string =>
    part.replace(/\\(.)/g, (_, letter: string) => (/[nrt]/.test(letter) ? ' ' : letter));
  const escaped = (name: string | undefined): string | undefined =>
    name && JSON.stringify(name).slice(1, -1);
  const around = {
    before: unescaped(own.slice(string ? string.index + 1 : 0, column)),
    after: unescaped(own.slice(end, string && string.index + string[0].length - 1)),
  };

  if (isAmong(readers.shell)) return escaped(inShell(renaming, around));
  // In a list of arguments, `run` would have to be an item of its own.
  if (needsRun(renaming, { ...around, before: own.slice(0, column) })) return undefined;
  if (isPlain(renaming, around)) return renaming.to;
  // Agents expand variables in the arguments of a server.
  const mayExpand = /[$%{]/.test(renaming.to);
  return isAmong(readers.program) && !mayExpand && !isUnwritable(renaming.to)
    ? escaped(asArgument(renaming, around))
    : undefined;
}
