/** What `unittest discover` must be told to find some test files. */

import {
  folderOf,
  foldersUp,
  joinPath,
  nameOf,
  pathArgument,
  pathWithin,
  type Files,
} from '@ctxgraph/workspace';

/** @returns the arguments of each call that it takes. */
export function discoveries(files: Files, root: string, tests: string[]): string[][] {
  const calls = tests.map((path) => {
    // Discovery enters only packages. It starts just above the outermost, so that relative imports work.
    const start = [...foldersUp(folderOf(path))].find(
      (folder) => folder === root || !files.has(joinPath(folder, '__init__.py')),
    );
    const name = nameOf(path);
    const pattern = name.replace(/^.*(?=_tests?\.py$)/, '*');
    return [
      ...(start === undefined || start === root
        ? []
        : ['-s', pathArgument(pathWithin(root, start))]),
      // A package's `__init__.py` is loaded whatever the pattern.
      ...(name.startsWith('test') || name === '__init__.py' ? [] : ['-p', pattern]),
    ];
  });
  return [...new Map(calls.map((args) => [args.join(' '), args])).values()];
}
