/** What each changed lockfile, manifest, catalog and patch does to the packages from outside. */

import { isFixture, ownerOf, type Graph } from '@ctxgraph/graph';
import {
  firstOf,
  folderOf,
  foldersUp,
  InputError,
  isInside,
  joinPath,
  memo,
  nameOf,
} from '@ctxgraph/workspace';
import type { Changes } from '../history/changes';
import { differsIn } from '../history/manifest-change';
import {
  isLockfile,
  isPatch,
  LOCKFILE_NAMES,
  type DependencyChange,
  type Update,
} from '../lockfiles/change';
import { comparer } from '../lockfiles/compare';
import { readLockfile } from '../lockfiles/list';
import type { Lockfile } from '../lockfiles/lockfile';
import { importingFiles } from './importing-files';
import { lockfileUpdates, type Install } from './lockfile-updates';
import { patchedBy } from './patches';
import { rangeChange } from './range-updates';
import { snapshotsOf, type Snapshot, type Snapshots } from './snapshot';

/** Leaves out the paths about which nothing is known beyond that they changed. */
export function dependencyChanges(
  graph: Graph,
  changes: Changes,
  paths: string[],
): Map<string, DependencyChange> {
  const reader = new ChangeReader(graph, snapshotsOf(graph, changes));
  const isIgnored = (path: string): boolean =>
    !graph.workspace.files.has(path) && changes.files.some(({ after }) => after === path);
  const own = paths.filter((path) => !isSample(graph, path) && !isIgnored(path));
  const found = new Map(own.filter(isLockfile).map((path) => [path, reader.lockfile(path)]));
  const locked = [...found.values()].flatMap(({ updates }) => updates);
  const compared = [...found].flatMap(([path, { unreadable }]) =>
    unreadable === undefined ? folderOf(path) : [],
  );
  const isKnown = ({ name, folder }: Update): boolean =>
    locked.some((other) => other.name === name && other.folder === folder);

  for (const path of own.filter((each) => !isLockfile(each))) {
    const change = unlessMalformed(() =>
      isPatch(path) ? reader.patch(path) : reader.settings(path, compared.includes(folderOf(path))),
    );
    if (!change) continue;
    const updates = change.updates.map((update): Update =>
      isKnown(update) ? { ...update, isRepeated: true } : update,
    );
    found.set(path, { ...change, updates });
  }
  return found;
}

class ChangeReader {
  readonly #importing: Map<string, string[]>;
  readonly #current = new Map<string, Lockfile>();

  constructor(
    private readonly graph: Graph,
    private readonly snapshots: Snapshots,
  ) {
    this.#importing = importingFiles(graph);
  }

  lockfile(path: string): DependencyChange {
    const home = folderOf(path);
    try {
      const [after, before] = [this.#now(path), this.#atBase(path)];
      const updates = this.#updates({ home, before, after, compare: comparer() });
      return { updates, isComplete: !mayBeTemplate(this.graph, path) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { updates: [], isComplete: false, unreadable: error.message.replace(/\.$/, '') };
    }
  }

  settings(path: string, isLocked: boolean): DependencyChange | undefined {
    if (mayBeTemplate(this.graph, path)) return undefined;
    const change = rangeChange(this.graph, this.snapshots, this.#importing, path, isLocked);
    if (!change) return undefined;
    const rest = differsIn(...change.rest);
    return { updates: change.updates, isComplete: rest === 'nothing', rest };
  }

  patch(path: string): DependencyChange | undefined {
    const { files } = this.graph.workspace;
    const lockfile = firstOf(foldersUp(folderOf(path)), (folder) =>
      LOCKFILE_NAMES.map((name) => joinPath(folder, name)).find((each) => files.has(each)),
    );
    if (lockfile === undefined) return undefined;
    const home = folderOf(lockfile);
    const isPatched = patchedBy(this.snapshots, home, path);
    const now = this.#now(lockfile);
    // A patch that is gone may have gone with its package.
    const listing = now.packages.some(isPatched) ? now : this.#atBase(lockfile);
    if (!listing.packages.some(isPatched)) return undefined;
    const install = { home, before: listing, after: listing, compare: comparer(isPatched) };
    return { updates: this.#updates(install), isComplete: true };
  }

  #updates(install: Install): Update[] {
    return lockfileUpdates(this.graph, this.snapshots.after, this.#importing, install);
  }

  #now(path: string): Lockfile {
    const { after } = this.snapshots;
    return memo(this.#current, path, () => {
      const text = after.text(path);
      if (text === undefined) throw this.#absence(path, 'is gone');
      return readLockfile(path, text, after.around(folderOf(path)));
    });
  }

  #atBase(path: string): Lockfile {
    const { before } = this.snapshots;
    const text = before.text(path);
    if (text === undefined) throw this.#absence(path, 'is new');
    try {
      return readLockfile(path, text, before.around(folderOf(path)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`At the base, ${error.message}`);
    }
  }

  #absence(path: string, state: string): InputError {
    const { before, after } = this.snapshots;
    const others = LOCKFILE_NAMES.map((name) => joinPath(folderOf(path), name));
    const has = (snapshot: Snapshot, each: string): boolean => snapshot.text(each) !== undefined;
    const gone = others.find((each) => has(before, each) && !has(after, each));
    const added = others.find((each) => !has(before, each) && has(after, each));
    return new InputError(
      gone !== undefined && added !== undefined
        ? `${added} replaces ${nameOf(gone)}.`
        : `${path} ${state}.`,
    );
  }
}

/** A manifest or a lockfile among a test's files is data, and installs nothing. */
function isSample(graph: Graph, path: string): boolean {
  return isFixture(path) && !holdsProjects(graph, folderOf(path));
}

/** A package that is no project may be read as files by the project around it. */
function mayBeTemplate(graph: Graph, path: string): boolean {
  return !holdsProjects(graph, folderOf(path)) && ownerOf(graph, path) !== undefined;
}

function holdsProjects({ projects }: Graph, folder: string): boolean {
  return (
    folder === '.' ||
    [...projects.values()].some(({ root }) => root === folder || isInside(folder, root))
  );
}

/** A malformed file may differ in anything, which the rules for any changed file cover. */
function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
