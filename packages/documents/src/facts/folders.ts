/** Indexes for the folders of a large project. */

import type { AssessedFile, Project } from '@ctxgraph/graph';
import { append, folderOf, foldersUp, groupBy, isInside, pathWithin } from '@ctxgraph/workspace';
import type { Context } from './context';

/** `docs/documents.md` states this formula. */
const EARNS = { files: 5, score: 20 };
const WEIGHTS = { user: 0.5, export: 0.2 };

export interface UsedFromOutside {
  file: AssessedFile;
  declaration: AssessedFile['declarations'][number];
  users: AssessedFile[];
}

/** A project's source files by the folder whose index lists them; the project's root has the rest. */
export function sourcesByIndex(context: Context, project: Project): Map<string, AssessedFile[]> {
  const sources = context.sourcesOf(project.name);
  const { depth } = context.graph.workspace.config;
  if (depth === 0) return new Map([[project.root, sources]]);
  const above = ({ path }: AssessedFile): string[] =>
    [...foldersUp(folderOf(path))].filter(
      (folder) =>
        folder !== '.' &&
        isInside(project.root, folder) &&
        pathWithin(project.root, folder).split('/').length <= depth,
    );
  const below = new Map<string, AssessedFile[]>();
  for (const file of sources) for (const folder of above(file)) append(below, folder, file);

  // Deepest first, and each folder is judged by the files that no deeper index has taken.
  const homes = new Map<AssessedFile, string>();
  for (const [folder, all] of [...below].sort(([a], [b]) => b.length - a.length)) {
    const files = all.filter((file) => !homes.has(file));
    if (files.length >= EARNS.files && scoreOf(folder, files) >= EARNS.score)
      for (const file of files) homes.set(file, folder);
  }
  return groupBy(sources, (file) => homes.get(file) ?? project.root);
}

function scoreOf(folder: string, files: AssessedFile[]): number {
  const users = new Set(
    files.flatMap((file) => file.users).filter((path) => !isInside(folder, path)),
  );
  const exports = files.reduce((sum, { declarations }) => sum + declarations.length, 0);
  return files.length + WEIGHTS.user * users.size + WEIGHTS.export * exports;
}

/** What source in the rest of the workspace takes from a folder. */
export function usedFromOutside(
  context: Context,
  folder: string,
  files: AssessedFile[],
): UsedFromOutside[] {
  return files.flatMap((file) =>
    file.declarations.flatMap((declaration) => {
      const users = context
        .usesOf(file.path, declaration.name)
        .map(({ user }) => user)
        .filter(({ kind, path }) => kind === 'source' && !isInside(folder, path));
      return users.length > 0 ? { file, declaration, users } : [];
    }),
  );
}
