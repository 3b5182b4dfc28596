/** What the readers of all ecosystems use to describe a project. */

import type { EdgeKind, Need, PartCommand } from '@ctxgraph/model';
import { foldersUp, joinPath, relativePath, tryGit, type Files } from '@ctxgraph/workspace';

export function command(role: PartCommand['role'], cwd: string, ...args: string[]): PartCommand {
  return { role, cwd, args };
}

/** A repository's own wrapper pins the version of the tool. */
export function wrapperIn(
  files: Files,
  folder: string,
  wrapper: string,
  program: string,
): string[] {
  const path = [...foldersUp(folder)]
    .map((above) => joinPath(above, wrapper))
    .find((place) => files.has(place));
  if (path === undefined) return [program];
  // Git's mode is the same on every machine, and a wrapper that came from Windows cannot be started.
  const isPlain = tryGit(
    files.root,
    '--literal-pathspecs',
    'ls-files',
    '--stage',
    '--',
    path,
  )?.startsWith('100644');
  return [...(isPlain ? ['sh'] : []), relativePath(folder, path).replace(/^(?!\.\.\/)/, './')];
}

/** Manifests that are written on Windows use backslashes. */
export function pathFrom(folder: string, given: string): string {
  return joinPath(folder, given.replaceAll('\\', '/')) || '.';
}

/** Of some dependencies, those that lead to a folder. */
export function needsOf(
  dependencies: { root: string | undefined; kind: EdgeKind; testCode?: string | undefined }[],
): Need[] {
  return dependencies.flatMap(({ root, kind, testCode }) =>
    root === undefined ? [] : { root, kind, ...(testCode !== undefined && { testCode }) },
  );
}
