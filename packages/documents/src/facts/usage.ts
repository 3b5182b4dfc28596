/** The graph turned round: for each file and export, who uses it. */

import {
  isOtherLanguage,
  type AssessedFile,
  type Graph,
  type Unresolved,
  type UseBy,
} from '@ctxgraph/graph';
import { append, groupBy } from '@ctxgraph/workspace';

export interface Usage {
  filesOf: (project: string | null) => AssessedFile[];
  /** By path, with the samples among them, and the tests of other languages, which no other line names. */
  sourcesOf: (project: string | null) => AssessedFile[];
  /** Files with an import statement that names it. */
  importersOf: (path: string) => AssessedFile[];
  /** The paths of files outside every project that import from this one. */
  strayImportersOf: (project: string) => string[];
  /** Each use or named re-export of one declaration. */
  usesOf: (path: string, symbol: string) => UseBy[];
  /** Imports in a project's source and tests that could not be followed. */
  unresolvedIn: (project: string) => Unresolved[];
}

/** What `ctx init --agents` writes gets no line, or it would make the documents stale. */
const OUR_SCRIPTS = '.agents/ctx-';

export function usageOf(graph: Graph): Usage {
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  const byProject = groupBy(files, ({ project }) => project);
  const sources = groupBy(
    [...graph.files.values()].filter(
      ({ kind, inert, path }) =>
        !path.startsWith(OUR_SCRIPTS) &&
        (kind === 'source' || (!inert && isOtherLanguage(path) && kind !== 'config')),
    ),
    ({ project }) => project,
  );
  const strays = new Map<string | null | undefined, string[]>();
  for (const { path, imports } of byProject.get(null) ?? []) {
    for (const owner of new Set(imports.map(({ file }) => graph.files.get(file)?.project)))
      append(strays, owner, path);
  }
  const unresolved = groupBy(graph.unresolved, ({ file }) => {
    const importer = graph.files.get(file);
    return importer?.kind === 'source' || importer?.kind === 'test' ? importer.project : null;
  });
  return {
    unresolvedIn: (project) => unresolved.get(project) ?? [],
    filesOf: (project) => byProject.get(project) ?? [],
    sourcesOf: (project) => sources.get(project) ?? [],
    strayImportersOf: (project) => strays.get(project) ?? [],
    importersOf: (path) => graph.edges.importersOf(path).filter(({ inert }) => !inert),
    usesOf: (path, symbol) =>
      graph.edges
        .usesOf(path, symbol)
        .concat(graph.edges.usesOf(path, symbol, 'forwards'))
        .filter(({ user }) => !user.inert),
  };
}
