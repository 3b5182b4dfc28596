/** Commands that a package manager runs in another folder, as in `pnpm --filter api exec tsx seed.ts`. */

import { joinPath } from '@ctxgraph/workspace';

const MANAGER = /^(pnpm|yarn|npm|npx|bun)$/;
const PACKAGE_OPTION = /^(--filter|-F|--workspace|workspace)$/;
const FOLDER_OPTION = /^(-C|--dir|--cwd|--prefix)$/;

/**
 * The folders in which a command runs; none if it names a package that is not known.
 * @param folderOfPackage gives the folder of a package of the workspace, by its name or its path.
 */
export function foldersRunIn(
  [program = '', ...rest]: string[],
  cwd: string,
  folderOfPackage: (selector: string) => string | undefined,
): string[] {
  if (!MANAGER.test(program)) return [cwd];
  const words = rest.flatMap((word) => (word.startsWith('-') ? word.split(/=(.*)/, 2) : word));
  const folders: (string | undefined)[] = [];
  for (let index = 0; index < words.length; index++) {
    const [word = '', value = ''] = words.slice(index);
    // For pnpm, `-w` means the root and takes no value.
    if (PACKAGE_OPTION.test(word) || (word === '-w' && /^np[mx]$/.test(program)))
      folders.push(folderOfPackage(value.replace(/^\.{3}\^?|\^?\.{3}$|[{}]/g, '')));
    else if (FOLDER_OPTION.test(word)) folders.push(joinPath(cwd, value));
    // The options after the command are its own, but npm takes them up to `--`.
    else if (word === '--' || (program !== 'npm' && !/^(-|exec$|run$)/.test(word))) break;
    else continue;
    index++;
  }
  return folders.length === 0 ? [cwd] : folders.filter((folder) => folder !== undefined);
}
