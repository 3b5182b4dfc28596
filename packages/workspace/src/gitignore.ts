import ignore, { type Ignore } from 'ignore';
import { memo } from './collections';
import { folderOf, foldersUp, joinPath, pathWithin } from './paths';

/** Tests paths, which need not exist, against `.gitignore` files. A folder's path ends in `/`. */
export function gitignoreMatcher(
  read: (path: string) => string | undefined,
): (path: string) => boolean {
  const rules = new Map<string, Ignore | undefined>();
  // Packages often have the same file, and its rules are costly to compile.
  const byText = new Map<string, Ignore>();
  const rulesIn = (folder: string): Ignore | undefined =>
    memo(rules, folder, () => {
      const text = read(joinPath(folder, '.gitignore'));
      return text === undefined
        ? undefined
        : memo(byText, text, () =>
            ignore({ ignorecase: false, allowRelativePaths: true }).add(
              // Repeats mean no more than one, and each would double the time of a match.
              text.replace(/(?<=^|[/!])(\*\*\/){2,}/gm, '**/'),
            ),
          );
    });

  return (path) => {
    for (const folder of foldersUp(folderOf(path.replace(/\/$/, '')))) {
      const verdict = rulesIn(folder)?.test(pathWithin(folder, path));
      if (verdict?.ignored) return true;
      if (verdict?.unignored) return false;
    }
    return false;
  };
}

export function nxIgnoreMatcher(files: {
  has: (path: string) => boolean;
  read: (path: string) => string;
}): (path: string) => boolean {
  if (!files.has('nx.json') || !files.has('.nxignore')) return () => false;
  return gitignoreMatcher((path) => (path === '.gitignore' ? files.read('.nxignore') : undefined));
}
