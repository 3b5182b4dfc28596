/** Runners' patterns, as tests of workspace paths. */

import { foldersUp, isInside, joinPath, memo } from '@ctxgraph/workspace';
import picomatch from 'picomatch';
import type { Pattern } from './settings';
import { absolute, located } from './values';

export type Matcher = (path: string) => boolean;

/** Most suites have the same few globs, which are costly to compile. */
const compiled = new Map<string, Matcher>();

export function matcherOf(glob: string, nocase = false): Matcher {
  return glob === ''
    ? () => false
    : memo(compiled, `${String(nocase)}${glob}`, () => {
        const expression = picomatch.makeRe(glob, { dot: true, nocase });
        return (path) => path === glob || expression.test(path);
      });
}

/** Globs from a folder, which is taken literally. One with a leading `!` removes. */
export function globsFrom(folder: string, globs: string[]): Matcher {
  const anyOf = (list: string[]): Matcher => {
    const isLocal = (glob: string): boolean => !/^(\/|\.\.\/)/.test(glob);
    const local = list.filter(isLocal).map((glob) => matcherOf(joinPath(glob)));
    const others = list
      .filter((glob) => !isLocal(glob))
      .map((glob) => matcherOf(located(folder, glob)));
    const start = folder === '.' ? '' : `${folder}/`;
    return (path) =>
      (local.length > 0 && path.startsWith(start) && matchesAny(local, path.slice(start.length))) ||
      (others.length > 0 && matchesAny(others, path));
  };
  const isNegation = (glob: string): boolean => /^!(?!\()/.test(glob);
  const included = anyOf(globs.filter((glob) => !isNegation(glob)));
  if (!globs.some(isNegation)) return included;
  const excluded = anyOf(globs.filter(isNegation).map((glob) => glob.slice(1)));
  return (path) => included(path) && !excluded(path);
}

// This runs for every file of every suite, where a callback would be allocated each time.
function matchesAny(matchers: Matcher[], path: string): boolean {
  for (let index = 0; index < matchers.length; index++) if (matchers[index]?.(path)) return true;
  return false;
}

/** Like {@link globsFrom}, and a glob that names a folder also matches all that is in it. */
export function treesFrom(folder: string, globs: string[]): Matcher {
  return globsFrom(
    folder,
    globs.flatMap((glob) =>
      /\*\*$|\*[^/]*\.[^/]*$/.test(glob) ? glob : [glob, `${glob.replace(/\/$/, '')}/**`],
    ),
  );
}

/** Regular expressions, which runners hold against absolute paths. */
export function anyRegExp(patterns: Pattern[], flags = ''): Matcher {
  const expressions = patterns.flatMap((pattern) => regExpOf(pattern, flags) ?? []);
  return (path) => expressions.some((expression) => absolute(path).search(expression) >= 0);
}

/** `undefined` for one that is malformed, which the tool itself will report. */
export function regExpOf(pattern: Pattern, flags = ''): RegExp | undefined {
  try {
    return typeof pattern === 'string' ? new RegExp(pattern, flags) : pattern;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+?[\]^{|}\\]/g, '\\$&');
}

/** A path as a glob that matches nothing else. */
export function escapeGlob(path: string): string {
  return path.replace(/[()[\]{}*?!]/g, '[$&]');
}

/** The deepest folder that holds all that some globs can match. */
export function commonRoot(folder: string, globs: string[]): string {
  const bases = globs.map((glob) => located(folder, picomatch.scan(glob).base));
  return (
    [...foldersUp(folder)].find((above) =>
      bases.every((base) => base === above || isInside(above, base)),
    ) ?? '.'
  );
}
