import picomatch from 'picomatch';
import { joinPath } from './paths';

/** Matches what any of the globs matches, less what a glob with a leading `!` does. */
export function globMatcher(globs: string[], dot = true): (path: string) => boolean {
  const compile = (patterns: string[]): ((path: string) => boolean) =>
    patterns.length === 0
      ? () => false
      : picomatch(
          patterns.map((pattern) => joinPath(withSlashes(pattern)) || '.'),
          { dot },
        );
  const included = compile(globs.filter((glob) => !glob.startsWith('!')));
  const excluded = compile(globs.filter((glob) => glob.startsWith('!')).map((g) => g.slice(1)));
  return (path) => included(path) && !excluded(path);
}

/** On Windows people write `packages\\*`. A backslash before a bracket is still an escape. */
function withSlashes(glob: string): string {
  return glob.replace(/\\(?=[\w.*@-])/g, '/');
}

/** Like {@link globMatcher}, and a glob that names a folder also matches all that is in it. */
export function treeMatcher(globs: string[]): (path: string) => boolean {
  return globMatcher(globs.flatMap((glob) => [glob, `${glob}/**`]));
}
