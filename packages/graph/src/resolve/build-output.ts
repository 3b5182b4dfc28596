/** From a path in build output back to the source that it is built from. */

import { isDeclarationFile } from '@ctxgraph/model';
import { firstOf, isInside, joinPath, nameOf, pathWithin, type Files } from '@ctxgraph/workspace';
import { findFile } from './find-file';
import type { Tsconfig } from './tsconfigs';

const OUTPUT_FOLDER = /^\.?(dist|build|out|output|lib|libs|pkg|es|esm|cjs|umd|types)([-_.].+)?$/;
/** Folders inside build output that say how it was built, and stand for no source folder. */
const FORMAT_FOLDER =
  /^(f?esm?\d*|esnext|[cm]js|commonjs|umd|module|d?ts|types|typings|declarations|modern|legacy|node|browser|dev|prod|development|production|src|lib)$/;
const BUILT_ENDING = /(\.(esm?|cjs|umd|min|module|modern))*(\.d\.[cm]?ts|\.[cm]?js|\.jsx)$/;
const SOURCE_FOLDERS = ['src', 'src/lib', 'source', 'lib', '.', 'guest-js'];

/**
 * The rest of the path must match in full: `dist/a/index.js` never means `src/index.ts`.
 * @param folder the package that holds the path.
 */
export function sourceOfOutput(
  files: Files,
  path: string,
  folder: string,
  tsconfigs: Tsconfig[],
): string | undefined {
  const stem = path.replace(BUILT_ENDING, '');
  // No build turns `a.ts` into `a.ts.js`.
  if (stem !== path && /\.[cm]?[jt]sx?$/.test(stem)) return undefined;
  const candidates = [...byTsconfig(stem, folder, tsconfigs), ...byConvention(stem, folder)];
  return firstOf(candidates, (candidate) => {
    const file = candidate === stem ? undefined : findFile(files, candidate);
    // A stub such as `internal.d.ts` in the package's root only points into the output again.
    return file !== undefined && isDeclarationFile(file) && !isDeclarationFile(path)
      ? undefined
      : file;
  });
}

/** The source that an entry point's own name suggests, for bundlers that rename their output. */
export function sourceOfEntry(files: Files, folder: string, subpath: string): string | undefined {
  const stem = subpath.replace(BUILT_ENDING, '') || 'index';
  return firstOf(SOURCE_FOLDERS, (source) => {
    const file = findFile(files, joinPath(folder, source, stem));
    return file !== undefined && isDeclarationFile(file) ? undefined : file;
  });
}

/** Whether a path lies where builds write, by the name of its first folder in the package. */
export function looksLikeOutput(path: string, folder: string): boolean {
  const [first = '', ...rest] = pathWithin(folder, path).split('/');
  return !isInside(folder, path) || (rest.length > 0 && OUTPUT_FOLDER.test(first));
}

/** Whether a folder's name may come from a build, and not from the source. */
export function isBuildFolder(name: string): boolean {
  return OUTPUT_FOLDER.test(name) || FORMAT_FOLDER.test(name);
}

function byTsconfig(stem: string, folder: string, tsconfigs: Tsconfig[]): string[] {
  return tsconfigs.flatMap(({ outDirs, rootDir, listedFolder }) => {
    const roots =
      rootDir === undefined
        ? [joinPath(folder, 'src'), listedFolder ?? [], folder].flat()
        : [rootDir];
    return outDirs
      .filter((outDir) => isInside(outDir, stem))
      .flatMap((outDir) => roots.map((root) => joinPath(root, pathWithin(outDir, stem))));
  });
}

function byConvention(stem: string, folder: string): string[] {
  if (!isInside(folder, stem) || !looksLikeOutput(stem, folder)) return [];
  const parts = pathWithin(folder, stem).split('/').slice(1);
  const rests = [parts.join('/')];
  while (parts.length > 1 && FORMAT_FOLDER.test(parts.shift() ?? '')) rests.push(parts.join('/'));
  // Bundlers name the main output after the package, as in `dist/core.cjs.prod.js`.
  const isNamesake = parts.length === 1 && parts[0]?.split('.')[0] === nameOf(folder);
  if (isNamesake && !/\.(css|json|wasm|map)$/.test(stem)) rests.push('index');
  return rests.flatMap((rest) => SOURCE_FOLDERS.map((source) => joinPath(folder, source, rest)));
}
