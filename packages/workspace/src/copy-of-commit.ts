import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { git, tryGit } from './git';
import { temporaryFolder } from './temporary';

/**
 * Runs something in a temporary checkout of a commit. Git sees a worktree there, but none is
 * registered, so a killed run leaves nothing in the repository and no hook runs.
 */
export async function inCopyOf<T>(
  root: string,
  commit: string,
  use: (copy: string) => Promise<T>,
): Promise<T> {
  const [common = '', prefix = ''] = git(root, 'rev-parse', '--git-common-dir', '--show-prefix')
    .toString()
    .split('\n');
  const top = temporaryFolder('commit');
  const { GIT_INDEX_FILE } = process.env;
  try {
    // Inside a hook, this names the index of the user's commit.
    delete process.env.GIT_INDEX_FILE;
    mkdirSync(join(top, '.git'));
    writeFileSync(join(top, '.git/commondir'), `${resolve(root, common)}\n`);
    const noHooks = ['-c', `core.hooksPath=${join(top, '.git/hooks')}`];
    if (existsSync(resolve(root, common, 'reftable'))) {
      // Such a repository reads HEAD from a table of the worktree, and the file only has to exist.
      writeFileSync(join(top, '.git/HEAD'), 'ref: refs/heads/.invalid\n');
      mkdirSync(join(top, '.git/reftable'));
      git(top, ...noHooks, 'update-ref', '--no-deref', 'HEAD', commit);
    } else writeFileSync(join(top, '.git/HEAD'), `${commit}\n`);
    git(top, ...noHooks, '-c', 'core.sparseCheckout=false', 'read-tree', commit);
    // A large file that the clone lacks holds no instruction or import.
    tryGit(
      top,
      ...noHooks,
      '-c',
      'filter.lfs.smudge=',
      '-c',
      'filter.lfs.process=',
      '-c',
      'filter.lfs.required=false',
      'checkout-index',
      '--all',
      '--index',
    );

    const copy = resolve(top, prefix);
    mkdirSync(copy, { recursive: true });
    // Nx and shared rule sets are installed packages.
    if (existsSync(join(root, 'node_modules')) && !existsSync(join(copy, 'node_modules')))
      symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
    return await use(copy);
  } finally {
    if (GIT_INDEX_FILE !== undefined) process.env.GIT_INDEX_FILE = GIT_INDEX_FILE;
    rmSync(top, { recursive: true, force: true });
  }
}
