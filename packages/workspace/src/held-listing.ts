/**
 * Lists a workspace again and again, for a server. Where a watch proves that only the contents of
 * some files have changed, it reads only their stamps. In any doubt it does what a new process would.
 */

import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { isCacheUsable, noteTracked } from './cache-folder';
import { hasCode, messageOf } from './errors';
import type { Files, Stamps } from './files';
import type { FolderWatch } from './folder-watch';
import {
  findGitFiles,
  gitSettings,
  gitStateOf,
  stampAt,
  type GitFiles,
  type GitState,
} from './git-state';
import { hasTextLinks } from './links';
import { isToolState, listPaths, type Absent } from './list-paths';
import { folderOf, nameOf } from './paths';
import { noteName } from './printable';
import { watchFolders } from './watch-folders';

/** A listing that was made while all of its folders were watched. */
interface Held {
  watch: FolderWatch;
  gitFiles: GitFiles;
  state: GitState;
  inode: number;
  /** `undefined` once git has to be asked again. */
  listed?: { paths: Set<string>; absent: Absent } | undefined;
  stamps: Stamps;
}

const STEERS_GIT = new Set(['.git', '.gitignore', '.gitmodules']);

export class HeldListing {
  #held: Held | undefined;
  #last: Files | undefined;
  #mayWatch = true;

  /** @param tell is told how each listing was made. */
  constructor(
    readonly root: string,
    private readonly tell: (how: string) => void,
  ) {}

  /** Fills in new, empty `files`. One call must end before the next starts. */
  async list(files: Files): Promise<void> {
    const held = await this.#renew();
    // Nothing is held until this listing has succeeded.
    this.#held = undefined;
    try {
      if (held?.listed) this.#repeat(held.listed, held.stamps, files);
      else await this.#askGit(held, files);
      this.#last = files;
      if (held?.listed) this.#held = { ...held, stamps: files.lastingStamps() };
    } finally {
      if (!this.#held) held?.watch.close();
    }
  }

  /** Spares a question to git: while its index is the same, it still tracks nothing among the caches. */
  recallTracked(): void {
    const { gitFiles, state } = this.#held ?? {};
    if (gitFiles && state?.index !== undefined && stampAt(gitFiles.index) === state.index)
      noteTracked(this.root, []);
  }

  close(): void {
    this.#held?.watch.close();
    this.#held = undefined;
  }

  #repeat(listed: NonNullable<Held['listed']>, stamps: Stamps, files: Files): void {
    this.tell('Only edited files were looked at.');
    const paths = [...listed.paths];
    paths.forEach(noteName);
    noteTracked(this.root, []);
    Object.assign(files.absent, listed.absent);
    files.add(paths, stamps);
  }

  async #askGit(held: Held | undefined, files: Files): Promise<void> {
    this.tell('Git listed the files.');
    const batches: string[][] = [];
    await listPaths(this.root, files.absent, (paths) => {
      batches.push(paths);
      files.add(paths, held?.stamps);
    });
    // A repeated listing would not know of these.
    if (hasTextLinks() || !isCacheUsable(this.root)) this.#mayWatch = false;
    else if (held && files.paths.every((path) => held.watch.has(folderOf(path))))
      held.listed = { paths: new Set(batches.flat().sort()), absent: { ...files.absent } };
  }

  /** What still holds, under a watch that runs from now on; `undefined` if there can be none. */
  async #renew(): Promise<Held | undefined> {
    // The first listing shows which folders are worth watching.
    const last = this.#last;
    if (!last || !this.#mayWatch) return undefined;
    try {
      const settings = await gitSettings(this.root);
      const held = this.#held && (await this.#update(this.#held, settings));
      if (held) return held;
      this.close();
      const gitFiles = findGitFiles(this.root);
      const [state, inode] = [gitStateOf(gitFiles, settings), lstatSync(this.root).ino];
      const watch = watchFolders(this.root, (folder) => last.hasFolder(folder));
      return { watch, gitFiles, state, inode, stamps: new Map() };
    } catch (error) {
      this.tell(`Changes are not watched. ${messageOf(error)}`);
      this.close();
      // A folder that went while it was being looked at is no reason to give up.
      this.#mayWatch = hasCode(error, 'ENOENT', 'ENOTDIR');
      return undefined;
    }
  }

  /** Drops what has changed. @returns `undefined` if other folders may need watching now. */
  async #update(held: Held, settings: string): Promise<Held | undefined> {
    const changed = await held.watch.takeChanges();
    const state = gitStateOf(held.gitFiles, settings);
    const hasSameRules = state.rules !== undefined && state.rules === held.state.rules;
    if (!changed || !hasSameRules || lstatSync(this.root).ino !== held.inode) return undefined;

    let hasSamePaths = state.index !== undefined && state.index === held.state.index;
    for (const path of changed) {
      if (STEERS_GIT.has(nameOf(path)) || held.watch.has(path)) return undefined;
      const stats = lstatSync(join(this.root, path), { throwIfNoEntry: false });
      if (stats?.isDirectory() && !isToolState(`${path}/`)) return undefined;
      const isEdited = held.stamps.has(path) && stats?.isFile() === true;
      // Editors save by way of a temporary file, and tools make their own folders.
      const isUnlisted = !held.listed?.paths.has(path) && (!stats || stats.isDirectory());
      hasSamePaths &&= isEdited || isUnlisted;
      held.stamps.delete(path);
    }
    return { ...held, state, listed: hasSamePaths ? held.listed : undefined };
  }
}
