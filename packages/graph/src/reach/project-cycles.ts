/** Projects that import each other when they run, and not only when their tests do. */

import { isCode, type File, type Project } from '@ctxgraph/model';
import { closure, isInside, joinPath } from '@ctxgraph/workspace';
import { cyclesAmong } from './components';

const FOR_TESTS =
  /(^|[/._-])(tests?|testing|mocks?|fixtures?|e2e|bench(marks?)?|performance)([/._-]|$)/i;

export function projectCycles(projects: Project[], files: Map<string, File>): string[][] {
  const cyclesBy = (counts: (from: string, to: string) => boolean): string[][] =>
    cyclesAmong(
      projects,
      ({ name }) => name,
      ({ name, dependencies }) =>
        dependencies
          .filter(({ kind, project }) => kind === 'runtime' && counts(name, project))
          .map(({ project }) => project),
    );
  if (cyclesBy(() => true).length === 0) return [];

  const running = runningFiles(projects, files);
  const isReal = new Map<string, boolean>();
  for (const { path, project, kind, imports } of files.values()) {
    // A stylesheet or a manifest imports no code in turn.
    for (const { file, timing } of kind === 'source' ? imports : []) {
      const edge = `${String(project)} ${String(files.get(file)?.project)}`;
      if (timing !== 'types')
        isReal.set(edge, isReal.get(edge) === true || (running.has(path) && isCode(file)));
    }
  }
  // Without an import behind it, an edge is Nx's word, or a manifest's, which does not show what runs.
  const byManifests = new Set(
    projects.filter(({ parts }) => parts.length > 0).map(({ name }) => name),
  );
  return cyclesBy((from, to) => isReal.get(`${from} ${to}`) ?? !byManifests.has(from));
}

/** Source that something other than a test or a maintainer's script may run. */
export function runningFiles(projects: Project[], files: Map<string, File>): Set<string> {
  const all = [...files.values()];
  const imported = new Set(all.flatMap(({ imports }) => imports.map(({ file }) => file)));
  const offered = new Set(
    projects.flatMap(({ entries }) =>
      entries.filter(({ byPattern }) => !byPattern).map(({ file }) => file),
    ),
  );
  const scripts = new Map<string | null, string>(
    projects.map(({ name, root }) => [name, joinPath(root, 'scripts')]),
  );
  const isChore = ({ path, project, entry }: File): boolean =>
    isInside(scripts.get(project) ?? 'scripts', path) &&
    !offered.has(path) &&
    entry?.kind !== 'command';
  const starts = all
    .filter((file) => !isChore(file))
    .filter(
      ({ path, kind, entry }) =>
        kind === 'source' &&
        (entry !== undefined ||
          ((offered.has(path) || !imported.has(path)) && !FOR_TESTS.test(path))),
    );
  return closure(
    starts.map(({ path }) => path),
    (path) =>
      (files.get(path)?.imports ?? [])
        .filter(({ timing }) => timing !== 'types')
        .map(({ file }) => file),
  );
}
