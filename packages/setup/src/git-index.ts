/** One of git's index files, with paths from the workspace's root. */

import { fields, git, gitWith, noteChange, tryGit } from '@ctxgraph/workspace';

export interface IndexEntry {
  mode: string;
  blob: string;
  /** As options of `git update-index`. */
  flags: string[];
}

export interface NewEntry {
  path: string;
  /** `undefined` removes the entry. */
  blob: string | undefined;
}

export class GitIndex {
  /** As they were before any update. */
  readonly entries = new Map<string, IndexEntry>();

  /** @param file `undefined` for the repository's own. */
  constructor(
    private readonly root: string,
    private readonly file: string | undefined,
  ) {
    for (const line of fields(this.#git(['ls-files', '--stage', '-v', '-z']))) {
      const tab = line.indexOf('\t');
      const [tag = '', mode = '', blob = ''] = line.slice(0, tab).split(' ');
      const flags = [
        ...(tag.toUpperCase() === 'S' ? ['--skip-worktree'] : []),
        ...(tag === tag.toLowerCase() ? ['--assume-unchanged'] : []),
      ];
      this.entries.set(line.slice(tab + 1), { mode, blob, flags });
    }
  }

  hasConflicts(): boolean {
    return this.#git(['ls-files', '--unmerged', ':/']).length > 0;
  }

  /** Of some paths that the index lacks, those that the last commit has. */
  deletions(paths: string[]): string[] {
    if (paths.length === 0 || tryGit(this.root, 'rev-parse', '--verify', 'HEAD') === undefined)
      return [];
    const diff = ['diff-index', '--cached', '--relative', '--diff-filter=D', '--name-only', '-z'];
    const deleted = new Set(fields(this.#git([...diff, 'HEAD', '--'])));
    return paths.filter((path) => deleted.has(path));
  }

  /** The tree that a commit would get, in which no file is that was only added with intent. */
  writeTree(): string {
    return this.#git(['write-tree']).toString().trim();
  }

  /** Each entry keeps its mode and its flags. */
  update(updates: NewEntry[]): void {
    const prefix = git(this.root, 'rev-parse', '--show-prefix').toString().replace(/\n$/, '');
    const lines = updates.flatMap(({ path, blob }) => {
      const former = this.entries.get(path);
      if (blob !== undefined) return `${former?.mode ?? '100644'} ${blob}\t${prefix}${path}\0`;
      return former ? `0 ${'0'.repeat(former.blob.length)}\t${prefix}${path}\0` : [];
    });
    if (lines.length === 0) return;
    this.#git(['update-index', '-z', '--index-info'], lines.join(''));
    noteChange("git's index");
    for (const { path } of updates.filter(({ blob }) => blob !== undefined))
      for (const flag of this.entries.get(path)?.flags ?? [])
        this.#git(['update-index', flag, '--', path]);
  }

  #git(args: string[], input = ''): Buffer {
    return gitWith(this.root, args, { env: { GIT_INDEX_FILE: this.file }, input });
  }
}
