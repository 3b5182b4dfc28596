/** What one file offers to others, told from its own text. */

import { lstatSync } from 'node:fs';
import { isParsed, type Module } from '@ctxgraph/model';
import { at, isSecret, leavesWorkspace } from '@ctxgraph/workspace';
import { parseFiles } from './parse-files';

/** @returns a line for each export; `undefined` if that cannot be told, or the file is gone. */
export async function offersOf(root: string, path: string): Promise<string[] | undefined> {
  if (leavesWorkspace(path) || !lstatSync(`${root}/${path}`, { throwIfNoEntry: false })?.isFile())
    return undefined;
  if (!isParsed(path) || isSecret(path)) return [];
  const [[, , json] = []] = await parseFiles(root, [path]);
  const { declarations, reexports, stars, imports, commonJs, problem } = JSON.parse(
    String(json),
  ) as Module;
  if (commonJs || problem) return undefined;
  return [
    ...declarations.map(({ name }) => name),
    ...reexports.map(
      ({ name, imported, from }) => `${name} is ${imported} of ${at(imports, from).specifier}`,
    ),
    ...stars.map((from) => `all of ${at(imports, from).specifier}`),
  ];
}
