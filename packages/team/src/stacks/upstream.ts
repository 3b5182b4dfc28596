/** A stack's repository, as its bare copy shows it. */

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  at,
  fields,
  InputError,
  isInside,
  joinPath,
  memo,
  pathWithin,
  type PinnedStack,
  type StackSource,
} from '@ctxgraph/workspace';
import type { Repository } from '../repository';
import { fetchInto, openBareCopy } from './bare-copy';
import { versionInHistory } from './checkout';
import { isCopied } from './file-kinds';
import { stackFolder } from './local-copy';

export interface UpstreamFile {
  id: string;
  isExecutable: boolean;
}

/** By path within the stack. */
export interface UpstreamTree {
  files: Map<string, UpstreamFile>;
  /** What is not copied: links, submodules, system files and files that steer tools. */
  skipped: string[];
}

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
  readonly repository: Repository;
  #defaultBranch: string | undefined;
  readonly #contents = new Map<string, Buffer | undefined>();

  constructor(
    readonly root: string,
    readonly source: StackSource,
    readonly pinned: PinnedStack | undefined,
  ) {
    this.repository = openBareCopy(root, source.name);
  }

  /** @throws {InputError} if it cannot be reached. */
  fetch(): void {
    this.#defaultBranch = fetchInto(this.repository, addressOf(this.root, this.source.git));
    this.#contents.clear();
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
    return this.repository.ask('rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`);
  }

  /** Whether the copy has a commit with all its files, which a killed fetch may not have brought. */
  hasWhole(commit: string): boolean {
    const args = ['--quiet', '--objects', '--no-walk', `${commit}^{commit}`];
    return this.repository.ask('rev-list', ...args) !== undefined;
  }

  /** @throws {InputError} if the commit lacks the stack's folder. */
  stackAt(commit: string): UpstreamTree {
    const tree = this.treeAt(commit);
    if (tree.files.size + tree.skipped.length === 0 && this.source.path !== '.')
      throw new InputError(`It has no folder "${this.source.path}".`);
    return tree;
  }

  treeAt(commit: string): UpstreamTree {
    const { path: folder } = this.source;
    const tree: UpstreamTree = { files: new Map(), skipped: [] };
    for (const entry of fields(this.repository.run(['ls-tree', '-r', '-z', commit]))) {
      const tab = entry.indexOf('\t');
      const [facts, file] = [entry.slice(0, tab).split(' '), entry.slice(tab + 1)];
      if (!isInside(folder, file)) continue;
      const [mode, path] = [at(facts, 0), pathWithin(folder, file)];
      if (mode.startsWith('100') && isCopied(path))
        tree.files.set(path, { id: at(facts, 2), isExecutable: mode.endsWith('755') });
      else tree.skipped.push(path);
    }
    return tree;
  }

  /** The files of the pinned commit; none if it is lost. */
  pinnedFiles(): Map<string, UpstreamFile> {
    return this.pinned && this.hasWhole(this.pinned.commit)
      ? this.treeAt(this.pinned.commit).files
      : new Map<string, UpstreamFile>();
  }

  /** From old path to new, within the stack. */
  renames(from: string, to: string): Map<string, string> {
    const { path: folder } = this.source;
    const args = ['-r', '-z', '--name-status', '--diff-filter=R', '--find-renames', from, to];
    const listed = fields(this.repository.ask('diff-tree', ...args) ?? '');
    const renames = new Map<string, string>();
    for (let index = 0; index < listed.length; index += 3) {
      const [was, is] = [at(listed, index + 1), at(listed, index + 2)];
      if (isInside(folder, was) && isInside(folder, is))
        renames.set(pathWithin(folder, was), pathWithin(folder, is));
    }
    return renames;
  }

  /** Reads many versions with one call of git, for `content` to answer from. */
  load(ids: string[]): Buffer[] {
    const found = this.repository.blobs([...new Set(ids)]);
    for (const [id, content] of found) this.#contents.set(id, content);
    return [...found.values()];
  }

  /** After history was rewritten, only the workspace's own may still have a version. */
  readonly content = (id: string): Buffer | undefined =>
    memo(this.#contents, id, () => {
      const [path] = Object.entries(this.pinned?.files ?? {}).find(([, each]) => each === id) ?? [];
      return (
        this.repository.blobs([id]).get(id) ??
        (path === undefined
          ? undefined
          : versionInHistory(this.root, joinPath(stackFolder(this.source.name), path), id))
      );
    });
}
