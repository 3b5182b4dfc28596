/** pip's requirements files, with those that they include. */

import type { Manifests } from '@ctxgraph/model';
import { closure, folderOf, foldersUp, relativePath } from '@ctxgraph/workspace';
import { pathFrom } from '../shared/describe';

const BARE_PATH = /^(?:-e *|--editable[ =]+|(?=[\w.-]*\/))([\w.][\w./-]*)(?:\[.*)?\s*$/;
const INCLUDED = /^(?:-r|--requirement)[ =]*(\S+)/;
const CONSTRAINED = /^(?:-c|--constraint)[ =]*(\S+)/;

export interface RequirementFile {
  /** A path in one starts at the project's folder. */
  lines: string[];
  /** The file itself, those that it includes, and its constraints. */
  files: string[];
}

export function readRequirements(
  { files, read }: Manifests,
  root: string,
  start: string,
): RequirementFile {
  const linesOf = (file: string): string[] =>
    (read(file, (_, text) => text) ?? '')
      .replaceAll('\\\n', '')
      .split('\n')
      .map((line) => line.replace(/(^|\s)#.*/, '').trim());
  const named = (file: string, option: RegExp): string[] =>
    linesOf(file)
      .flatMap((line) => option.exec(line)?.[1] ?? [])
      .map((path) => pathFrom(folderOf(file), path))
      .filter((path) => /\.(txt|in|pip)$/.test(path));
  // pip takes a path from where it is run, which is often the top of the repository.
  const placed = (file: string, line: string): string => {
    const path = BARE_PATH.exec(line)?.[1];
    if (path === undefined) return line;
    const place = [...foldersUp(root), folderOf(file)]
      .map((folder) => pathFrom(folder, path))
      .find((folder) => files.hasFolder(folder));
    return place === undefined ? line : `./${relativePath(root, place)}`;
  };
  const included = [...closure([start], (file) => named(file, INCLUDED))];
  return {
    lines: included.flatMap((file) => linesOf(file).map((line) => placed(file, line))),
    files: [...included, ...included.flatMap((file) => named(file, CONSTRAINED))],
  };
}
