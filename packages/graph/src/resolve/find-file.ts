/** From a path as an import spells it to the file that it means. */

import { firstOf, folderOf, joinPath, type Files } from '@ctxgraph/workspace';

const IMPLEMENTATIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];
const PLATFORMS = ['native', 'ios', 'android', 'web'];
const PLATFORM_ENDINGS = ['.tsx', '.ts', '.jsx', '.js'];
const OTHERS = ['.json', '.vue', '.svelte'];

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
      firstOf(PLATFORM_ENDINGS, (ending) => files.real(`${path}.${platform}${ending}`)),
    )
  );
}

export function isPlatformFile(path: string): boolean {
  return /\.(native|ios|android|web)\.[jt]sx?$/.test(path);
}

/** React Native picks `button.ios.tsx` for `./button`. */
export function platformVariants(files: Files, file: string): string[] {
  const [, stem = file, ending = ''] =
    /^(.*?)(?:\.(?:native|ios|android|web))?(\.[jt]sx?)$/.exec(file) ?? [];
  return PLATFORMS.map((platform) => `${stem}.${platform}${ending}`).filter((path) =>
    files.isRegular(path),
  );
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
