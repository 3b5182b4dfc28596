/** Finds the code that names a file without importing it. It reads the code, so it is asked late. */

import { escapeRegExp, isCode, ownerOf, type File, type Graph } from '@ctxgraph/graph';
import {
  folderOf,
  foldersUp,
  got,
  isInside,
  memo,
  nameOf,
  sortedUnique,
} from '@ctxgraph/workspace';

/** These are in every project, so naming one says nothing of which is meant. */
const USUAL_FOLDER =
  /^(src|lib|app|apps|packages|libs|docs?|tests?|__tests__|public|assets|api|\.)$/;

/** @param counts which files to look in. */
export function namersOf(
  graph: Graph,
  path: string,
  counts: (file: File) => boolean = () => true,
): string[] {
  const owner = ownerOf(graph, path);
  const related = new Set([
    owner?.name ?? null,
    ...(owner?.dependents ?? []).map(({ project }) => project),
  ]);
  const code = [...graph.files.values()].filter(
    (file) =>
      counts(file) &&
      isCode(file.path) &&
      file.path !== path &&
      graph.workspace.files.has(file.path),
  );
  const holding = (pattern: string, candidates: File[]): string[] => {
    const expression = new RegExp(`['"\`/]${pattern}['"\`?#]`);
    return candidates
      .filter((file) => expression.test(textOf(graph, file.path)))
      .map((file) => file.path);
  };
  const literal = (text: string): string => escapeRegExp(text).replaceAll('.', '\\.');
  const near = owner ? code.filter(({ project }) => related.has(project)) : code;
  const own = near.filter(({ project }) => project === (owner?.name ?? null));
  const [name, folder] = [nameOf(path), nameOf(folderOf(path))];

  // A name that many files have, such as `index.html`, is told apart by where the namer stands.
  const namesakes = graph.workspace.files.paths.filter(
    (other) => other !== path && nameOf(other) === name,
  );
  const isNearest = (namer: string): boolean =>
    namesakes.every((other) => shared(namer, other) <= shared(namer, path));
  const byName = [
    ...holding(literal(name), near).filter(isNearest),
    ...(namesakes.length > 0 || owner
      ? holding(literal(`${folder}/${name}`), code).filter(
          (namer) =>
            !owner ||
            related.has(got(graph.files, namer).project) ||
            textOf(graph, namer).includes(path),
        )
      : []),
  ];
  if (byName.length > 0 || isCode(path) || USUAL_FOLDER.test(folder)) return sortedUnique(byName);
  // Code that reads a whole folder, or puts the name together.
  return holding(
    `${literal(folder)}(/([^'"\`\\n]*(\\*|\\$\\{)[^'"\`\\n]*)?)?`,
    owner ? own : [],
  ).filter((namer) => /\b(read\w*|glob\w*|load\w*|join|resolve|URL)\(/.test(textOf(graph, namer)));
}

/** The files of its project that mention a name which a file declares for all, each with that name. */
export function usersOfGlobals(graph: Graph, path: string): [user: string, name: string][] {
  const { globals = [], project } = graph.files.get(path) ?? {};
  if (globals.length === 0) return [];
  const mention = new RegExp(`(?<![\\w$.])(${globals.map(escapeRegExp).join('|')})(?![\\w$])`);
  return [...graph.files.values()]
    .filter(
      (file) =>
        isCode(file.path) &&
        file.path !== path &&
        (project === null || file.project === project) &&
        graph.workspace.files.has(file.path),
    )
    .flatMap((file): [string, string][] => {
      const name = mention.exec(textOf(graph, file.path))?.[1];
      return name === undefined || file.uses.some((use) => use.name === name)
        ? []
        : [[file.path, name]];
    });
}

/** How many folders two paths have in common. */
function shared(a: string, b: string): number {
  return [...foldersUp(folderOf(a))].filter((folder) => isInside(folder, b)).length;
}

const texts = new WeakMap<Graph, Map<string, string>>();

export function textOf(graph: Graph, path: string): string {
  const known = texts.get(graph) ?? new Map<string, string>();
  texts.set(graph, known);
  const { files } = graph.workspace;
  return memo(known, path, () => (files.has(path) ? files.read(path) : ''));
}
