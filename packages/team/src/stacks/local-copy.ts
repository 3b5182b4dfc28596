/** A stack's files as they lie in the workspace. */

import { hash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasConflict } from '@ctxgraph/knowledge';
import {
  contentAt,
  decodeText,
  foldersUp,
  InputError,
  isTemporary,
  joinPath,
  LOCK_FILE,
  parseLock,
  sortedUnique,
  STACKS_FOLDER,
  type Lock,
} from '@ctxgraph/workspace';
export function stackFolder(name: string): string {
  return joinPath(STACKS_FOLDER, name);
}

/** Whether a path within a stack reaches the documents or an agent. */
export function hasRole(path: string): boolean {
  return /^(skills|rules|workflows)\/|(^|\/)agents-md\/|\.agents\.md$/.test(path);
}

/** By path within the stack. */
export function localFiles(root: string, name: string): Map<string, Buffer> {
  const folder = stackFolder(name);
  const link = [...foldersUp(folder)].find((path) =>
    lstatSync(join(root, path), { throwIfNoEntry: false })?.isSymbolicLink(),
  );
  if (link !== undefined)
    throw new InputError(
      `${link} is a symbolic link, through which ctx does not write. Make it a folder.`,
    );
  const walk = (inner: string): [string, Buffer][] =>
    readdirSync(join(root, folder, inner), { withFileTypes: true }).flatMap(
      (entry): [string, Buffer][] => {
        const path = joinPath(inner, entry.name);
        if (entry.isSymbolicLink())
          throw new InputError(
            `${folder}/${path} is a symbolic link, which a stack cannot hold. Remove it.`,
          );
        if (entry.isDirectory())
          return /^(node_modules|__pycache__|\.git)$/.test(entry.name) ? [] : walk(path);
        return entry.isFile() && !isTemporary(path) && entry.name !== '.DS_Store'
          ? [[path, readFileSync(join(root, folder, path))]]
          : [];
      },
    );
  return new Map(existsSync(join(root, folder)) ? walk('.') : []);
}

/** Whether some content is git's object of that id. A checkout may have changed its line ends. */
export function isVersion(content: Buffer | undefined, id: string | undefined): boolean {
  if (!content || id === undefined) return !content && id === undefined;
  const idOf = (bytes: Buffer): string =>
    hash(
      id.length > 40 ? 'sha256' : 'sha1',
      Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]),
    );
  return idOf(content) === id || idOf(withLineEnds(content, '\n')) === id;
}

export function withLineEnds(content: Buffer, end: string): Buffer {
  return content.includes(0)
    ? content
    : Buffer.from(content.toString('latin1').replace(/\r?\n/g, end), 'latin1');
}

/** The files that differ from what was last taken: changed, added or deleted here. */
export function editedIn(local: Map<string, Buffer>, taken: Record<string, string>): string[] {
  const ids = new Map(Object.entries(taken));
  return sortedUnique([...local.keys(), ...ids.keys()]).filter(
    (path) => !isVersion(local.get(path), ids.get(path)),
  );
}

export function isConflicted(content: Buffer | undefined): boolean {
  return content !== undefined && hasConflict(content.toString('latin1'));
}

export function readLock(root: string): Lock {
  const content = contentAt(join(root, LOCK_FILE));
  return parseLock(content && decodeText(content));
}
