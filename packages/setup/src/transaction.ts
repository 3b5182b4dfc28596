/** Writes several files so that a failure leaves all of them as they were. */

import { chmodSync, existsSync, mkdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  changesMade,
  contentAt,
  forgetChanges,
  hasCode,
  InputError,
  messageOf,
  noteChange,
  printable,
  statAt,
  whileLocked,
  writeAtomically,
} from '@ctxgraph/workspace';

export interface FileChange {
  /** From the root, after symbolic links. */
  path: string;
  /** What the plan was made from; `undefined` where there was no file. */
  before: Buffer | undefined;
  /** `undefined` removes the file. */
  after: Buffer | undefined;
  /** For a new file. */
  mode?: number | undefined;
}

export class Transaction {
  readonly #reversals: (() => void)[] = [];
  readonly #earlierChanges = changesMade();

  constructor(private readonly root: string) {}

  /** @throws {InputError} once all that this transaction wrote has been taken back. */
  write(changes: FileChange[]): void {
    for (const change of changes) {
      try {
        this.#apply(change);
      } catch (error) {
        const problem = `${printable(change.path)} could not be ${change.after ? 'written' : 'removed'}: ${causeOf(error)}`;
        this.rollBack(problem);
        throw new InputError(`${problem} Nothing was changed.`);
      }
    }
  }

  /** @param problem why, for the error if a file cannot be put back. */
  rollBack(problem: string): void {
    const failures: string[] = [];
    for (const reverse of this.#reversals.splice(0).reverse()) {
      try {
        reverse();
      } catch (error) {
        failures.push(messageOf(error));
      }
    }
    if (failures.length > 0)
      throw new InputError(`${problem} Putting the files back failed too: ${failures.join('; ')}.`);
    forgetChanges();
    this.#earlierChanges.forEach(noteChange);
  }

  #apply({ path, before, after, mode }: FileChange): void {
    const absolute = join(this.root, path);
    const formerMode = statAt(absolute)?.mode;
    if (after) this.#makeFolder(dirname(absolute));
    if (after && !before && mode !== undefined) {
      // A rename keeps the mode of the file that it replaces, so no kill leaves a hook that cannot run.
      const empty = Buffer.alloc(0);
      writeFileSync(absolute, empty, { mode, flag: 'wx' });
      this.#reversals.push(() => {
        replace(absolute, empty, undefined);
      });
      before = empty;
    }
    replace(absolute, before, after);
    this.#reversals.push(() => {
      replace(absolute, after, before);
      if (formerMode !== undefined) chmodSync(absolute, formerMode);
    });
  }

  #makeFolder(folder: string): void {
    if (existsSync(folder)) return;
    this.#makeFolder(dirname(folder));
    mkdirSync(folder);
    this.#reversals.push(() => {
      rmdirSync(folder);
    });
  }
}

function replace(absolute: string, before: Buffer | undefined, after: Buffer | undefined): void {
  const isAsRead = (): boolean => {
    const now = contentAt(absolute);
    return now && before ? now.equals(before) : now === before;
  };
  if (after ? !writeAtomically(absolute, after, isAsRead) : !isAsRead())
    throw new Error(`something else changed ${absolute} meanwhile`);
  if (after) return;
  whileLocked(() => {
    rmSync(absolute);
  });
  noteChange(absolute);
}

function causeOf(error: unknown): string {
  if (hasCode(error, 'EACCES', 'EPERM', 'EROFS'))
    return 'permission was denied. Make its folder writable, and try again.';
  if (hasCode(error, 'ENOTDIR', 'EEXIST'))
    return 'a file stands where its folder should be. Move that away, and try again.';
  return `${messageOf(error).replace(/^E[A-Z]+: (.*?), \w+( '.*)?$/, '$1')}. Mend that, and try again.`;
}
