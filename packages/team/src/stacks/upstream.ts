/** A stack's repository, through a bare copy in the cache. Nothing is ever checked out there, so none of it can run. */

import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  at,
  fields,
  git,
  gitWith,
  InputError,
  isInside,
  isPlainPath,
  makeCacheFolder,
  nameOf,
  pathWithin,
  tryGit,
  type StackSource,
} from '@ctxgraph/workspace';

export interface UpstreamFile {
  id: string;
  isExecutable: boolean;
}

/** They would steer git, or make Nx run plugins on the stack. */
const STEERING = /(^|\/)(\.git(ignore|attributes|modules)|\.nxignore|project\.json)$/i;

/** What git is to clone. */
export function addressOf(root: string, given: string): string {
  const local = resolve(root, given);
  if (given.startsWith('.') || (!/^[\w+]{2,}:|^[^/]+@/.test(given) && existsSync(local)))
    return local;
  return /^[\w-]+\/[\w.-]+$/.test(given)
    ? `https://github.com/${given.replace(/\.git$/, '')}.git`
    : given;
}

export class Upstream {
  readonly folder: string;
  #defaultBranch: string | undefined;

  constructor(
    root: string,
    readonly source: StackSource,
  ) {
    this.folder = join(makeCacheFolder(root), 'stacks', `${source.name}.git`);
    mkdirSync(this.folder, { recursive: true });
    this.git(['init', '--quiet', '--bare', '--template=']);
    // A killed run leaves its locks, and nothing else works here.
    for (const name of readdirSync(this.folder, { recursive: true, encoding: 'utf8' }))
      if (name.endsWith('.lock')) rmSync(join(this.folder, name), { force: true });
    this.git(['config', 'remote.origin.url', addressOf(root, source.git)]);
  }

  git(args: string[], input?: Buffer | string): Buffer {
    return gitWith(this.folder, ['--git-dir=.', ...args], { input });
  }

  /** @throws {InputError} if it cannot be reached. */
  fetch(): void {
    const listed = this.git(['ls-remote', '--symref', 'origin', 'HEAD', 'refs/heads/*']).toString();
    const branches = [...listed.matchAll(/\trefs\/heads\/(.+)/g)].map(([, name]) => name);
    const stated = /^ref: refs\/heads\/(.+)\tHEAD/m.exec(listed)?.[1];
    this.#defaultBranch =
      [stated, 'main', 'master'].find((name) => name !== undefined && branches.includes(name)) ??
      branches[0];
    this.git([
      '-c',
      'gc.auto=0',
      '-c',
      'maintenance.auto=false',
      'fetch',
      '--quiet',
      '--prune',
      'origin',
      '+refs/heads/*:refs/heads/*',
      '+refs/tags/*:refs/tags/*',
    ]);
  }

  /** After a fetch: the commit that the config asks for. */
  tip(): string {
    const ref = this.source.ref ?? this.#defaultBranch;
    const commit =
      ref === undefined ? undefined : (this.commitAt(`refs/heads/${ref}`) ?? this.commitAt(ref));
    if (commit === undefined)
      throw new InputError(
        ref === undefined ? 'It has no commit yet.' : `It has no branch, tag or commit "${ref}".`,
      );
    return commit;
  }

  /** After a fetch: the branch into which a change is to go. */
  branch(): string {
    const { ref } = this.source;
    const branch =
      ref !== undefined && this.commitAt(`refs/heads/${ref}`) !== undefined
        ? ref
        : this.#defaultBranch;
    if (branch === undefined) throw new InputError('It has no commit yet.');
    return branch;
  }

  commitAt(ref: string): string | undefined {
    return tryGit(
      this.folder,
      '--git-dir=.',
      'rev-parse',
      '--verify',
      '--end-of-options',
      `${ref}^{commit}`,
    );
  }

  /** By path within the stack. `skipped` has what is not copied: links, submodules and files that steer tools. */
  filesAt(commit: string): { files: Map<string, UpstreamFile>; skipped: string[] } {
    const { path: folder } = this.source;
    const entries = fields(this.git(['ls-tree', '-r', '-z', commit])).flatMap((entry) => {
      const [, mode = '', id = '', path = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(entry) ?? [];
      return isInside(folder, path) ? { mode, id, path: pathWithin(folder, path) } : [];
    });
    if (entries.length === 0 && folder !== '.')
      throw new InputError(`It has no folder "${folder}".`);
    const isCopied = ({ mode, path }: (typeof entries)[number]): boolean =>
      mode.startsWith('100') && isPlainPath(path) && !STEERING.test(path);
    return {
      files: new Map(
        entries
          .filter(isCopied)
          .map(({ mode, id, path }) => [path, { id, isExecutable: mode.endsWith('755') }]),
      ),
      skipped: entries
        .filter((entry) => !isCopied(entry) && !nameOf(entry.path).startsWith('.git'))
        .map(({ path }) => path),
    };
  }

  /** From old path to new, within the stack. */
  renames(from: string, to: string): Map<string, string> {
    const { path: folder } = this.source;
    const listed = fields(
      tryGit(
        this.folder,
        '--git-dir=.',
        'diff-tree',
        '-r',
        '-z',
        '--name-status',
        '--diff-filter=R',
        '--find-renames',
        from,
        to,
      ) ?? '',
    );
    const renames = new Map<string, string>();
    for (let index = 0; index < listed.length; index += 3) {
      const [was, is] = [at(listed, index + 1), at(listed, index + 2)];
      if (isInside(folder, was) && isInside(folder, is))
        renames.set(pathWithin(folder, was), pathWithin(folder, is));
    }
    return renames;
  }

  /** After history was rewritten, only the workspace's own may still have a version. */
  content(id: string, root: string): Buffer | undefined {
    const place = [[this.folder, '--git-dir=.'], [root]].find(
      ([cwd = '', ...flags]) => tryGit(cwd, ...flags, 'cat-file', '-e', id) !== undefined,
    );
    return place && git(at(place, 0), ...place.slice(1), 'cat-file', 'blob', id);
  }
}
