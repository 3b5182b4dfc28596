/** The graph turned round: for each file and export, who uses it. */

import {
  groupBy,
  memo,
  type AssessedFile,
  type Graph,
  type Unresolved,
  type Use,
} from '@ctxgraph/graph';

export interface Usage {
  filesOf: (project: string | null) => AssessedFile[];
  /** Files with an import statement that names it. */
  importersOf: (path: string) => AssessedFile[];

  /** Each use or named re-export of one declaration. */
  usesOf: (path: string, symbol: string) => { user: AssessedFile; use: Use }[];
  /** Imports in a project's source and tests that could not be followed. */
  unresolvedIn: (project: string) => Unresolved[];
}

export function usageOf(graph: Graph): Usage {
  const files = [...graph.files.values()].filter(({ inert }) => !inert);
  const byProject = groupBy(files, ({ project }) => project);
  const importers = new Map<string, AssessedFile[]>();

  const uses = new Map<string, ReturnType<Usage['usesOf']>>();

  for (const user of files) {
    for (const { file } of user.imports) memo(importers, file, () => []).push(user);

    for (const use of [...user.uses, ...user.forwards]) {
      memo(uses, `${use.file}\0${use.symbol}`, () => []).push({ user, use });
    }
  }
  const unresolved = groupBy(graph.unresolved, ({ file }) => {
    const importer = graph.files.get(file);
    return importer?.kind === 'source' || importer?.kind === 'test' ? importer.project : null;
  });
  return {
    unresolvedIn: (project) => unresolved.get(project) ?? [],
    filesOf: (project) => byProject.get(project) ?? [],
    importersOf: (path) => importers.get(path) ?? [],

    usesOf: (path, symbol) => uses.get(`${path}\0${symbol}`) ?? [],
  };
}
