/** Imports that name many files: `import.meta.glob`, and specifiers with computed parts. */

import { commonRoot, escapeGlob, withoutScriptEnding } from '@ctxgraph/model';
import { firstOf, globMatcher, type Files } from '@ctxgraph/workspace';
import picomatch from 'picomatch';
import type { Resolver } from './resolver';

/** @param patterns globs, relative to the importer or aliased; `!` removes. */
export function globbedFiles(
  patterns: string[],
  importer: string,
  resolver: Resolver,
  files: Files,
): string[] {
  const globs = patterns.flatMap((pattern) => {
    const negation = pattern.startsWith('!') ? '!' : '';
    const { base, glob } = picomatch.scan(pattern.slice(negation.length));
    if (negation && glob.startsWith('**') && base === '') return [pattern];
    const specifier = pattern.slice(negation.length, pattern.length - glob.length) || './';
    // The folders are literal, even when their names hold brackets.
    return resolver
      .pathsFor(glob === '' ? specifier : `${specifier}_`, importer)
      .map((path) => negation + escapeGlob(glob === '' ? path : path.slice(0, -1)) + glob);
  });
  const matches = globMatcher(globs);
  const candidates = files.below(
    commonRoot(
      '.',
      globs.filter((glob) => !glob.startsWith('!')),
    ),
  );
  return candidates.filter((path) => path !== importer && files.isRegular(path) && matches(path));
}

/**
 * The files that a specifier such as `./locales/*.json` might load, where `*` is computed.
 * @returns `undefined` if it does not start with a path that we can place.
 */
export function candidateFiles(
  pattern: string,
  importer: string,
  resolver: Resolver,
  files: Files,
): string[] | undefined {
  const [start = '', ...parts] = pattern.split('*');
  const [path] = resolver.pathsFor(`${start}_`, importer);
  if (path === undefined) return undefined;
  const prefix = path.slice(0, -1);
  const end = (parts.at(-1) ?? '').replace(/\.[cm]?jsx?$/, '');
  return files.paths.filter(
    (file) => file !== importer && file.startsWith(prefix) && file.includes(end, prefix.length),
  );
}

/** The files below a folder whose paths end as a specifier does, less its alias or package name. */
export function filesEndingLike(specifier: string, folder: string, files: Files): string[] {
  const stemOfPath = (path: string): string => withoutScriptEnding(path).replace(/\/index$/, '');
  const parts = stemOfPath(specifier.replace(/\?.*/, ''))
    .replace(/^[@~#$]+/, '')
    .split('/')
    .filter(Boolean);
  const last = parts.at(-1);
  const named = last === undefined ? [] : files.below(folder).filter((path) => path.includes(last));
  return (
    firstOf(parts.keys(), (start) => {
      const found = named.filter((path) =>
        `/${stemOfPath(path)}`.endsWith(`/${parts.slice(start).join('/')}`),
      );
      return found.length > 0 ? found : undefined;
    }) ?? []
  );
}
