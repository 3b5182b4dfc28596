/** A stack's files as they lie in the workspace. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { conflictsIn, isVersion } from '@ctxgraph/knowledge';
import {
  contentAt,
  decodeText,
  foldersOf,
  foldersUp,
  InputError,
  isTemporary,
  joinPath,
  linkAt,
  LOCK_FILE,
  parseLock,
  pathWithin,
  readBytes,
  sortedUnique,
  STACKS_FOLDER,
  statAt,
  type Lock,
  type PinnedStack,
} from '@ctxgraph/workspace';
import { Repository } from '../repository';
import { absencesOf, trackedFiles, type Absence } from './checkout';
import { isInToolFolder, isStray, isSystemFile } from './file-kinds';

/** All paths are within the stack. */
export interface LocalCopy {
  /** With those that a sparse checkout leaves out, as git holds them. */
  files: Map<string, Buffer>;
  /** The id of the version of each file that was last taken. */
  taken: Map<string, string>;
  leftOut: Set<string>;
  absences: Map<string, Absence>;
  /** What killed runs may have left. */
  temporary: string[];
}

export function stackFolder(name: string): string {
  return joinPath(STACKS_FOLDER, name);
}

/** @param upstream the paths that the stack has now. A file of such a name is no stray. */
export function readCopy(
  root: string,
  name: string,
  pinned: PinnedStack | undefined,
  upstream: Iterable<string> = [],
): LocalCopy {
  const folder = stackFolder(name);
  checkFolder(root, folder);
  const taken = new Map(
    Object.entries(pinned?.files ?? {}).filter(([path]) => !isSystemFile(path)),
  );
  const known = new Set([...taken.keys(), ...upstream]);
  const knownFolders = foldersOf([...known]);
  const counts = (path: string): boolean => known.has(path) || !isStray(path);

  const [files, temporary] = [new Map<string, Buffer>(), [] as string[]];
  const walk = (inner: string): void => {
    for (const entry of readdirSync(join(root, folder, inner), { withFileTypes: true })) {
      const path = joinPath(inner, entry.name);
      const absolute = join(root, folder, path);
      if (entry.isDirectory()) {
        if (knownFolders.has(path) || !isInToolFolder(path)) walk(path);
      } else if (isTemporary(path)) temporary.push(path);
      else if ((counts(path) || knownFolders.has(path)) && linkAt(absolute) !== undefined)
        throw new InputError(
          `${folder}/${path} is a symbolic link, which a stack cannot hold. Move or remove it.`,
        );
      else if (counts(path) && entry.isFile()) files.set(path, readBytes(absolute));
    }
  };
  if (statAt(join(root, folder))) walk('.');

  const sparse = [...trackedFiles(root, folder)]
    .map(([file, facts]) => ({ ...facts, path: pathWithin(folder, file) }))
    .filter(({ path, isLeftOut }) => isLeftOut && counts(path));
  const contents = new Repository(root, 'checkout').blobs(sparse.map(({ id }) => id));
  for (const { path, id } of sparse) {
    const content = contents.get(id);
    if (!content) throw notCheckedOut(folder);
    files.set(path, content);
  }
  const missing = [...taken.keys()].filter((path) => !files.has(path));
  return {
    files,
    taken,
    leftOut: new Set(sparse.map(({ path }) => path)),
    absences: absencesOf(root, folder, missing),
    temporary,
  };
}

export function notCheckedOut(folder: string): InputError {
  return new InputError(
    `Your sparse checkout leaves out files of the stack. Run "git sparse-checkout add ${folder}", and try again.`,
  );
}

/** @throws {InputError} if a link or a file stands where the folder or one above it belongs. */
export function checkFolder(root: string, folder: string): void {
  for (const path of foldersUp(folder)) {
    if (linkAt(join(root, path)) !== undefined)
      throw new InputError(
        `${path} is a symbolic link, through which ctx does not write. Make it a folder.`,
      );
    if (statAt(join(root, path))?.isDirectory() === false)
      throw new InputError(`Your ${path} is in the way of a folder. Move it, and try again.`);
  }
}

/** The files that someone changed, added or deleted here since they were last taken. */
export function editedIn(
  { files, taken, absences }: LocalCopy,
  contentOf?: (id: string) => Buffer | undefined,
): string[] {
  return sortedUnique([...files.keys(), ...taken.keys()]).filter(
    (path) => !absences.has(path) && !isVersion(files.get(path), taken.get(path), contentOf),
  );
}

export function isConflicted(content: Buffer | undefined, quoted?: string[]): boolean {
  return content !== undefined && conflictsIn(content.toString('latin1'), quoted).length > 0;
}

export function readLock(root: string): Lock {
  const content = contentAt(join(root, LOCK_FILE));
  return parseLock(content && decodeText(content));
}
