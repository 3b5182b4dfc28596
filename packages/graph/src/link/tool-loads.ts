/** Links a file to what it has a tool load: migrations, templates, and generators that it runs by name. */

import {
  isCode,
  isDeclarationFile,
  matcherOf,
  withoutScriptEnding,
  type Entrance,
  type File,
  type HandedPath,
  type Module,
  type NamedRun,
  type Runnable,
} from '@ctxgraph/model';
import {
  compareText,
  folderOf,
  isInside,
  joinPath,
  pathsBelow,
  sortedUnique,
} from '@ctxgraph/workspace';
import picomatch from 'picomatch';
import type { Tools } from '../tools/read-tools';
import type { Linking } from './linking';

/** @returns the entry points among what is loaded. */
export function linkToolLoads(
  files: Map<string, File>,
  paths: string[],
  { loads, runnables }: Tools,
  linking: Linking,
): Entrance[] {
  const entrances: Entrance[] = [];
  const link = (path: string, { handsOver = [], runsByName = [] }: Module): void => {
    const file = files.get(path);
    if (!file || file.inert) return;
    for (const handed of handsOver) {
      const { kind } = handed;
      const found = filesHanded(path, handed, paths, linking).filter(
        (other) => other !== path && (kind === undefined || files.get(other)?.kind !== 'test'),
      );
      addLoads(file, found, files);
      if (kind !== undefined) entrances.push(...found.map((other) => ({ file: other, kind })));
    }
    for (const run of runsByName)
      for (const { collection, needs } of runnablesFor(file, run, runnables, linking))
        addLoads(file, [collection, ...needs], files);
  };
  linking.table.modules.forEach((module, path) => {
    if (module.handsOver ?? module.runsByName) link(path, module);
  });
  for (const { by, loaded } of loads) {
    const file = files.get(by);
    if (file) addLoads(file, loaded, files);
  }
  return entrances;
}

function addLoads(file: File, paths: string[], files: Map<string, File>): void {
  const loaded = sortedUnique(paths).filter((path) => path !== file.path && files.has(path));
  if (loaded.length === 0) return;
  const imported = new Set(file.imports.map((edge) => edge.file));
  file.loads = sortedUnique([...file.loads, ...loaded]);
  file.imports = file.imports
    .concat(
      loaded
        .filter((path) => !imported.has(path))
        .map((path) => ({ file: path, specifiers: [], names: [], timing: 'lazy' })),
    )
    .sort((a, b) => compareText(a.file, b.file));
}

function filesHanded(
  by: string,
  { pattern, isFromFile, kind }: HandedPath,
  paths: string[],
  { rootOf }: Linking,
): string[] {
  const root = rootOf(by);
  // A plain path starts where the command runs, or for some tools at their config.
  const places = (isFromFile ? [folderOf(by)] : [root, folderOf(by), '.']).map((base) =>
    joinPath(base, pattern),
  );
  const sources = places.flatMap((place) =>
    ['$1src/', '$1'].map((source) => place.replace(/(^|\/)(dist|build|out)\//, source)),
  );
  for (const place of new Set([...places, ...sources])) {
    const found = kind === undefined ? templatesAt(place, paths) : scriptsAt(place, paths);
    if (found.length > 0) return found;
  }
  return [];
}

function templatesAt(place: string, paths: string[]): string[] {
  const { base, isGlob } = picomatch.scan(place);
  return pathsBelow(paths, base).filter(isGlob ? matcherOf(`${place}/**`) : () => true);
}

/** The scripts directly in a folder, or those that match a glob, which may name their compiled form. */
function scriptsAt(place: string, paths: string[]): string[] {
  const { base, isGlob } = picomatch.scan(place);
  const matches = matcherOf(place);
  return pathsBelow(paths, base || '.').filter(
    (path) =>
      isCode(path) &&
      !isDeclarationFile(path) &&
      (isGlob
        ? matches(path) || matches(`${withoutScriptEnding(path)}.js`)
        : folderOf(path) === place),
  );
}

/** Names repeat between collections, so the one that the file names comes first, then its project's. */
function runnablesFor(
  file: File,
  { name, from }: NamedRun,
  runnables: Runnable[],
  { rootOf }: Linking,
): Runnable[] {
  const matches = matcherOf(name);
  const named = runnables.filter(({ names }) => names.some(matches));
  if (from !== undefined && !/^[.\0*]/.test(from))
    return named.filter(({ packageName }) => packageName === from);
  const loaded = named.filter(({ collection }) => file.loads.includes(collection));
  const found =
    loaded.length > 0
      ? loaded
      : named.filter(
          ({ collection, packageName }) =>
            rootOf(collection) === rootOf(file.path) || name.startsWith(`${String(packageName)}:`),
        );
  if (!name.includes('*')) return found;
  // A test that computes the name is about the generator in whose folder it lies.
  const around = found.filter(({ factory }) => isInside(folderOf(factory), file.path));
  return around.length > 0 ? around : file.kind === 'source' ? [] : found;
}
