/** A copy of a repository as it was some commits ago, and what its authors did next. */

import { git, tryGit } from '@ctxgraph/workspace';

/** A larger commit is a sweep, and shows nothing about any one file. */
const MAX_FILES = 20;

/**
 * Checks out the past into an empty folder. The checkout itself is left as it is.
 * @returns for each later commit, the files that it edited.
 */
export function checkOutPast(checkout: string, commits: number, folder: string): string[][] {
  const idOf = (revision: string): string => git(checkout, 'rev-parse', revision).toString().trim();
  const [tip, start] = [idOf('HEAD'), idOf(`HEAD~${commits}`)];
  git(checkout, 'clone', '--quiet', '--shared', '--no-checkout', '.', folder);
  git(folder, 'update-ref', '--no-deref', 'HEAD', start);
  git(folder, 'read-tree', 'HEAD');
  // A mirror may lack its largest files, which hold no source.
  tryGit(folder, 'checkout-index', '--all', '--index');

  const log = git(
    checkout,
    'log',
    '--first-parent',
    '-m',
    '--no-renames',
    '--name-status',
    '--format=%x00',
    `${start}..${tip}`,
  );
  return log
    .toString()
    .split('\0')
    .map((commit) => commit.split('\n').filter(Boolean))
    .filter((lines) => lines.length <= MAX_FILES)
    .map((lines) => lines.filter((line) => line.startsWith('M\t')).map((line) => line.slice(2)));
}
