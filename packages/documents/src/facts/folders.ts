/** Indexes for the folders of a large project. */

import type { AssessedFile, Project } from '@ctxgraph/graph';
import {
  append,
  compareText,
  folderOf,
  foldersUp,
  groupBy,
  isInside,
  pathWithin,
} from '@ctxgraph/workspace';
import { code, link, sentence, some } from '../markdown/markdown';
import type { Context } from './context';
import { joinSentences } from './phrases';

/** `docs/documents.md` states this formula. */
const EARNS = { files: 5, score: 20 };
const WEIGHTS = { user: 0.5, export: 0.2 };

/** A project's source files by the folder whose index lists them; the project's root has the rest. */
export function sourcesByIndex(context: Context, project: Project): Map<string, AssessedFile[]> {
  const sources = context.sourcesOf(project.name);
  const { depth } = context.graph.workspace.config;
  const above = ({ path }: AssessedFile): string[] =>
    [...foldersUp(folderOf(path))].filter(
      (folder) =>
        folder !== '.' &&
        isInside(project.root, folder) &&
        pathWithin(project.root, folder).split('/').length <= depth,
    );
  const below = new Map<string, AssessedFile[]>();
  for (const file of depth > 0 ? sources : [])
    for (const folder of above(file)) append(below, folder, file);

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

export function folderLinks(
  context: Context,
  { root }: Project,
  byIndex: Map<string, AssessedFile[]>,
): string[] {
  return [...byIndex]
    .filter(([folder]) => folder !== root)
    .sort(([a], [b]) => compareText(a, b))
    .map(([folder]) => link(code(pathWithin(root, folder)), root, context.indexPath(folder)));
}

/** What the rest of the workspace takes from a folder. */
export function usedFromOutside(
  context: Context,
  { root }: Project,
  folder: string,
  files: AssessedFile[],
): string[] {
  return files.flatMap(({ path, declarations, project }) =>
    declarations.flatMap(({ name, kind, doc }) => {
      const users = context
        .usesOf(path, name)
        .filter(({ user }) => user.kind === 'source' && !isInside(folder, user.path))
        .map(({ user }) =>
          code(
            user.project === project ? pathWithin(root, user.path) : (user.project ?? user.path),
          ),
        );
      if (users.length === 0) return [];
      const facts = joinSentences(
        sentence(doc?.summary ?? ''),
        `Used by ${some([...new Set(users)], 3)}.`,
      );
      return `${code(name)} (${kind}, ${code(pathWithin(root, path))}): ${facts}`;
    }),
  );
}
