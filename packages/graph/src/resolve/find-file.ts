/** From a path as an import spells it to the file that it means. */

import { isJavaScript, withoutScriptEnding } from '@ctxgraph/model';
import { firstOf, folderOf, joinPath, type Files } from '@ctxgraph/workspace';

const IMPLEMENTATIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];
const PLATFORMS = ['native', 'ios', 'android', 'web'];
const PLATFORM_ENDINGS = ['.tsx', '.ts', '.jsx', '.js'];
const OTHERS = ['.json', '.vue', '.svelte', '.gts', '.gjs'];

/** TypeScript imports name the file that the compiler will emit. */
const SOURCES_OF: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.js', '.jsx'],
  '.jsx': ['.tsx', '.ts', '.jsx'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
};

/**
 * @param forTypes prefer `x.d.ts` to `x.js`. Otherwise the file that runs is the one that counts.
 */
export function findFile(files: Files, path: string, forTypes = false): string | undefined {
  // Most paths that lead nowhere are in build output, where some twenty endings would be tried.
  if (!files.mayHold(folderOf(path))) return undefined;
  return (
    asFile(files, path, forTypes) ??
    findIndex(files, path, forTypes) ??
    firstOf(PLATFORMS, (platform) =>
      firstOf(
        PLATFORM_ENDINGS,
        (ending) =>
          files.real(`${path}.${platform}${ending}`) ??
          files.real(`${path}/index.${platform}${ending}`),
      ),
    )
  );
}

export function isPlatformFile(path: string): boolean {
  return /\.(native|ios|android|web)\.[jt]sx?$/.test(path);
}

export const PLATFORM_SUFFIXES = PLATFORMS.map((platform) => `.${platform}`);

/** The other files that one specifier means: `button.ios.tsx` for `./button`, and `a.d.ts` beside `a.js`. */
export function twinsOf(files: Files, file: string, suffixes: string[]): string[] {
  const isPlain = isJavaScript(file);
  if ((suffixes.length === 0 && !isPlain) || !/\.[cm]?[jt]sx?$/.test(file)) return [];
  const own = withoutScriptEnding(file);
  const suffix = suffixes.find((each) => own.endsWith(each));
  // An import that spells the platform out beside a plain file means that one alone.
  const stem = suffix === undefined ? own : own.slice(0, -suffix.length);
  if (suffix !== undefined && PLATFORM_ENDINGS.some((ending) => files.isRegular(stem + ending)))
    return [];
  return [
    ...suffixes.flatMap((each) => PLATFORM_ENDINGS.map((ending) => stem + each + ending)),
    ...(isPlain ? [file.replace(/\.([cm]?)jsx?$/, '.d.$1ts')] : []),
  ].filter((path) => path !== file && files.isRegular(path));
}

export function findIndex(files: Files, folder: string, forTypes = false): string | undefined {
  return withEnding(files, joinPath(folder, 'index'), IMPLEMENTATIONS, '.d.ts', forTypes);
}

function asFile(files: Files, path: string, forTypes: boolean): string | undefined {
  const ending = /\.([cm]?js|jsx)$/.exec(path)?.[0];
  if (ending === undefined) {
    const module = withEnding(files, path, IMPLEMENTATIONS, '.d.ts', forTypes);
    // An executable named `cli` must not hide `cli.js`.
    const exact = module === undefined || /\.\w+$/.test(path) ? files.real(path) : undefined;
    return exact ?? module ?? firstOf(OTHERS, (other) => files.real(path + other));
  }
  const declaration = `.d${ending.replace(/jsx?/, 'ts')}`;
  const stem = path.slice(0, -ending.length);
  return (
    withEnding(files, stem, SOURCES_OF[ending] ?? [], declaration, forTypes) ??
    files.real(path + ending)
  );
}

function withEnding(
  files: Files,
  stem: string,
  endings: string[],
  declaration: string,
  forTypes: boolean,
): string | undefined {
  const found = firstOf(endings, (ending) => files.real(stem + ending));
  const isTyped = found !== undefined && !forTypes ? true : /\.[cm]?tsx?$/.test(found ?? '');
  return isTyped ? found : (files.real(stem + declaration) ?? found);
}
