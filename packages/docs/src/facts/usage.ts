/** The graph turned round: for each file and export, who uses it. */

import {
  append,
  groupBy,
  memo,
  type AssessedFile,
  type Graph,
  type Unresolved,
  type Use,
} from '@ctxgraph/graph';

interface UseBy {
  user: AssessedFile;
  use: Use;
}

export interface Usage {
  filesOf: (project: string | null) => AssessedFile[];
  /** Files with an import statement that names it. */
  importersOf: (path: string) => AssessedFile[];
  /** Each use or named re-export of one declaration. */
  usesOf: (path: string, symbol: string) => UseBy[];
  /** Imports in a project's source and tests that could not be followed. */
  unresolvedIn: (project: string) => Unresolved[];
}

export function usageOf(graph: Graph): Usage {
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  const byProject = groupBy(files, ({ project }) => project);
  const importers = new Map<string, AssessedFile[]>();
  const uses = new Map<string, UseBy[]>();
  files.forEach((user) => {
    const note = (use: Use): void => {
      append(uses, use.file, { user, use });
    };
    user.imports.forEach(({ file }) => {
      append(importers, file, user);
    });
    user.uses.forEach(note);
    user.forwards.forEach(note);
  });
  const bySymbol = new Map<string, Map<string, UseBy[]>>();
  const unresolved = groupBy(graph.unresolved, ({ file }) => {
    const importer = graph.files.get(file);
    return importer?.kind === 'source' || importer?.kind === 'test' ? importer.project : null;
  });
  return {
    unresolvedIn: (project) => unresolved.get(project) ?? [],
    filesOf: (project) => byProject.get(project) ?? [],
    importersOf: (path) => importers.get(path) ?? [],
    usesOf: (path, symbol) =>
      memo(bySymbol, path, () => groupBy(uses.get(path) ?? [], ({ use }) => use.symbol)).get(
        symbol,
      ) ?? [],
  };
}
