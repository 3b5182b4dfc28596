import { fields, gitWith, InputError } from '@ctxgraph/workspace';

/**
 * Of some paths from a folder, which need not exist, those that git would not add: by a
 * `.gitignore` at any level, `.git/info/exclude` or the user's global list.
 */
export function ignoredByGit(folder: string, paths: string[]): string[] {
  if (paths.length === 0) return [];
  // The `./` keeps a leading colon from being taken for pathspec magic.
  const input = paths.map((path) => `./${path}\0`).join('');
  try {
    return fields(gitWith(folder, ['check-ignore', '-z', '--stdin'], { input })).map((path) =>
      path.slice(2),
    );
  } catch (error) {
    // Git fails when it ignores none of them, and outside a repository.
    if (error instanceof InputError) return [];
    throw error;
  }
}
