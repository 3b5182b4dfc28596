/** The linked workspace, as the search for what a suite runs sees it. */

import type { DeclaredProject, Entrance, File, Module, Project } from '@ctxgraph/model';
import { at, closure, got, memo, type Files } from '@ctxgraph/workspace';
import type { NameEdges } from '../compact/name-edges';
import { TYPE_ONLY } from '../compact/rows';
import type { Resolving } from '../resolve/resolve-all';

export interface Codebase<P extends DeclaredProject = Project> {
  files: Map<string, File>;
  ids: Map<string, number>;
  names: NameEdges;
  projects: P[];
  modules: Map<string, Module>;
  entrances: Entrance[];
  resolver: Resolving['resolver'];
  disk: Files;
  /** The text of a test or a helper. Reading it makes the stored graph depend on that file. */
  textOf: (path: string) => string;
}

/** The files that run when this one does. */
export function takenBy({ files, ids, names }: Codebase, file: File): File[] {
  const taken: File[] = [];
  let last = -1;
  names.forEachUse(got(ids, file.path), (used, flags) => {
    if (flags & TYPE_ONLY || used === last) return;
    last = used;
    taken.push(got(files, at(names.paths, used)));
  });
  file.loads.forEach((path) => taken.push(got(files, path)));
  return taken;
}

/** Some files, and all of the same project that they lead to. */
export function ledToFrom(codebase: Codebase, starts: File[]): Set<File> {
  return closure(starts, (file) =>
    takenBy(codebase, file).filter(({ project }) => project === file.project),
  );
}

/** The specifiers that a file imports at run time, without those that it mocks. */
export function realImports({ modules }: Pick<Codebase, 'modules'>, { path }: File): string[] {
  const imports = modules.get(path)?.imports ?? [];
  const mocked = imports
    .filter(({ kind }) => kind.endsWith('mock'))
    .map(({ specifier }) => specifier.replace('node:', ''));
  return imports
    .filter(
      ({ specifier, typeOnly, names }) =>
        !typeOnly &&
        (names.length === 0 || names.some((name) => !name.typeOnly)) &&
        !mocked.includes(specifier.replace('node:', '')),
    )
    .map(({ specifier }) => specifier);
}

/** @returns whether some files, or any that they lead to, import such a package. */
export function importSearch(codebase: Codebase, pattern: RegExp): (starts: File[]) => boolean {
  const known = new Map<File, boolean>();
  const cleared = new Set<File>();
  const imports = (file: File): boolean =>
    memo(known, file, () => realImports(codebase, file).some((name) => pattern.test(name)));
  return (starts) => {
    const seen = new Set(starts);
    for (const file of seen) {
      if (cleared.has(file)) continue;
      if (imports(file)) return true;
      for (const next of takenBy(codebase, file)) seen.add(next);
    }
    for (const file of seen) cleared.add(file);
    return false;
  };
}
