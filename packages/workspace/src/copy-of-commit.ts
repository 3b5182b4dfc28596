import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commonFolder, fields, git, tryGit } from './git';
import { isPlainPath } from './lock';
import { temporaryFolder } from './temporary';

export interface CopyOptions {
  /** Whether a submodule that lacks the recorded commit is taken at its `HEAD`, not left empty. */
  mayUseSubmoduleHead?: boolean;
}

/** Where a copy gets its files. */
interface Source {
  /** The top of the user's checkout, which for a submodule may be gone. */
  top: string;
  /** Git's folder, with the objects. */
  common: string;
}

/** A large file that the clone lacks holds no instruction or import. */
const NO_LFS = ['smudge=', 'process=', 'required=false'].flatMap((setting) => [
  '-c',
  `filter.lfs.${setting}`,
]);

/**
 * Runs something in a temporary checkout of a commit, with the submodules that are on the disk. Git
 * sees a worktree there, but none is registered, so a killed run leaves nothing in the repository
 * and no hook runs.
 */
export async function inCopyOf<T>(
  root: string,
  commit: string,
  use: (copy: string) => Promise<T>,
  options: CopyOptions = {},
): Promise<T> {
  const asked = ['--git-common-dir', '--show-prefix', '--show-toplevel'];
  const [common = '', prefix = '', home = ''] = git(root, 'rev-parse', ...asked)
    .toString()
    .split('\n');
  const source = { top: home, common: resolve(root, common) };
  const top = temporaryFolder('commit');
  const { GIT_INDEX_FILE } = process.env;
  try {
    // Inside a hook, this names the index of the user's commit.
    delete process.env.GIT_INDEX_FILE;
    attach(top, source.common);
    checkOut(top, commit);
    fillSubmodules(top, prefix, source, options);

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

/** The submodules in git's index at or below a folder, by their paths from there. */
export function submodulesIn(folder: string): { path: string; commit: string }[] {
  return fields(git(folder, 'ls-files', '-z', '--stage')).flatMap((entry) => {
    const [, commit, path = ''] = /^160000 (\w+) 0\t(.*)$/s.exec(entry) ?? [];
    return commit === undefined ? [] : { path, commit };
  });
}

/** Makes a folder a worktree of a repository, with nothing checked out. */
function attach(top: string, common: string): void {
  mkdirSync(join(top, '.git'));
  writeFileSync(join(top, '.git/commondir'), `${common}\n`);
  writeFileSync(join(top, '.git/HEAD'), 'ref: refs/heads/.invalid\n');
  if (existsSync(join(common, 'reftable'))) mkdirSync(join(top, '.git/reftable'));
}

function checkOut(top: string, commit: string): void {
  const noHooks = ['-c', `core.hooksPath=${join(top, '.git/hooks')}`];
  // A reftable repository reads HEAD from a table of the worktree, and the file only has to exist.
  if (existsSync(join(top, '.git/reftable')))
    git(top, ...noHooks, 'update-ref', '--no-deref', 'HEAD', commit);
  else writeFileSync(join(top, '.git/HEAD'), `${commit}\n`);
  git(top, ...noHooks, '-c', 'core.sparseCheckout=false', 'read-tree', commit);
  tryGit(top, ...noHooks, ...NO_LFS, 'checkout-index', '--all', '--index');
}

/** Checks out each submodule below `prefix` for which a repository on the disk has the commit. */
function fillSubmodules(top: string, prefix: string, source: Source, options: CopyOptions): void {
  if (!existsSync(join(top, '.gitmodules'))) return;
  for (const { path, commit } of submodulesIn(top)) {
    const [from, to] = [join(source.top, path), join(top, path)];
    if (!path.startsWith(prefix) || !existsSync(to)) continue;
    const live = existsSync(join(from, '.git')) ? commonFolder(from) : undefined;
    const fill = (common: string | undefined, wanted: string | undefined): boolean => {
      if (common === undefined || wanted === undefined) return false;
      attach(to, common);
      if (tryGit(to, 'cat-file', '-e', wanted) === undefined) {
        rmSync(join(to, '.git'), { recursive: true });
        return false;
      }
      checkOut(to, wanted);
      fillSubmodules(to, '', { top: from, common }, options);
      return true;
    };
    const isFilled = fill(live, commit) || fill(storedRepository(top, path, source), commit);
    if (!isFilled && live !== undefined && options.mayUseSubmoduleHead)
      fill(live, tryGit(from, 'rev-parse', 'HEAD'));
  }
}

/** Git keeps a submodule's repository under its name, also after it was moved or removed. */
function storedRepository(top: string, path: string, { common }: Source): string | undefined {
  const name = fields(tryGit(top, 'config', '--blob=HEAD:.gitmodules', '--list', '-z') ?? '')
    .map((setting) => /^submodule\.(.+)\.path\n(.*)$/.exec(setting))
    .find((match) => match?.[2] === path)?.[1];
  if (name === undefined || !isPlainPath(name)) return undefined;
  const folder = join(common, 'modules', name);
  return existsSync(join(folder, 'objects')) ? folder : undefined;
}
