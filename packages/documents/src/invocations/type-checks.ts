/** Tells a script that calls `tsc` and checks types from one that only looks as if it did. */

import {
  asObject,
  asStrings,
  folderOf,
  foldersUp,
  InputError,
  joinPath,
  type Files,
  type JsonObject,
} from '@ctxgraph/workspace';
import { isTypeCheckName } from './roles';

/** Longer chains of `extends` are circles. */
const DEEPEST = 8;

/**
 * Whether a script is a plain call of `tsc` that checks no file, or that writes files although its
 * name promises no check.
 */
export function isFalseTypeCheck(
  files: Files,
  folder: string,
  name: string,
  command = '',
): boolean {
  if (!isTypeCheckName(name) || !/^tsc( [\w ./=-]*)?$/.test(command.trim())) return false;
  const words = command.trim().split(/[ =]+/).slice(1);
  const has = (flag: RegExp): boolean => words.some((word) => flag.test(word));
  const mayEmit = name === 'tsc' && !has(/^--noEmit$/i);
  if (has(/^(-b|--build)$|\.[cm]?tsx?$/)) return mayEmit;

  const given = words.find((_, index) => /^(-p|--project)$/.test(words[index - 1] ?? '')) ?? '.';
  const path = joinPath(folder, given, given.endsWith('.json') ? '.' : 'tsconfig.json');
  // Without a config `tsc` prints its help, but in a package it looks in the folders above.
  if (!files.has(path))
    return (
      mayEmit ||
      ![...foldersUp(folder)].some((above) => files.has(joinPath(above, 'tsconfig.json')))
    );
  const configs = withBases(files, path);
  const setting = (read: (config: JsonObject) => unknown): unknown =>
    configs.map(read).find((value) => value !== undefined);
  const isEmpty = (list: unknown): boolean => Array.isArray(list) && list.length === 0;
  const lists = [setting(({ files }) => files), setting(({ include }) => include)].filter(Boolean);
  // Only `--build` follows `references`.
  const checksNothing = lists.length > 0 && lists.every(isEmpty);
  return (
    checksNothing ||
    (mayEmit && setting(({ compilerOptions }) => asObject(compilerOptions).noEmit) !== true)
  );
}

/** A tsconfig, and those that it extends by path, strongest first. */
function withBases(files: Files, path: string, depth = 0): JsonObject[] {
  let config: JsonObject | undefined;
  try {
    config = files.readJson(path);
  } catch (error) {
    // The analysis has already warned of a malformed tsconfig.
    if (!(error instanceof InputError)) throw error;
  }
  if (!config || depth > DEEPEST) return [];
  const bases = asStrings(config.extends)
    .filter((base) => base.startsWith('.'))
    .map((base) => joinPath(folderOf(path), base.endsWith('.json') ? base : `${base}.json`));
  return [config, ...bases.reverse().flatMap((base) => withBases(files, base, depth + 1))];
}
