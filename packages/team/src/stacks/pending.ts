/**
 * Changes a stack's files and its pin so that a kill at any point does no harm. The new files wait
 * in a folder beside the stack, with a plan that is written last. Each is then renamed into place,
 * so the folder shows exactly what is left to do, and the next sync does that first.
 */

import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import {
  asArray,
  asObject,
  asString,
  at,
  compareText,
  contentAt,
  digestOf,
  folderOf,
  InputError,
  isInside,
  isPlainPath,
  joinPath,
  linkAt,
  noteChange,
  parseJsonObject,
  parseLock,
  STACKS_FOLDER,
  statAt,
  whileLocked,
  writeDisposable,
  type PinnedStack,
} from '@ctxgraph/workspace';
import { removeEmptyFolders, removeEmptyTree } from './empty-folders';
import { checkFolder, stackFolder } from './local-copy';
import { isAbandonedBy } from './scratch';

export interface Write {
  /** Within the stack. */
  path: string;
  /** What the file held when it was read. */
  before: Buffer | undefined;
  /** `undefined` to delete it. */
  after: Buffer | undefined;
  /** Of a deletion: the file that gets its lines. */
  movedTo?: string | undefined;
  /** `undefined` to keep its mode. */
  isExecutable?: boolean | undefined;
}

export interface Pending {
  name: string;
  /** A workspace path. */
  folder: string;
  owner: number;
}

/** A write, with digests in place of its contents. */
interface Entry {
  path: string;
  before: string | undefined;
  after: string | undefined;
  movedTo: string | undefined;
}

const PENDING = /^\.(\w[\w.-]*)\.(\d+)\.ctx-pending$/;
const PLAN = 'plan';

/** The syncs that have begun to write and have not finished. */
export function pendingSyncs(root: string): Pending[] {
  const stacks = join(root, STACKS_FOLDER);
  if (!statAt(stacks)?.isDirectory()) return [];
  return readdirSync(stacks, { withFileTypes: true }).flatMap((entry) => {
    const match = entry.isDirectory() && PENDING.exec(entry.name);
    return match
      ? { name: at(match, 1), folder: joinPath(STACKS_FOLDER, entry.name), owner: Number(match[2]) }
      : [];
  });
}

/** @throws {InputError} if another sync is at work. */
export function checkAbandoned({ folder, owner }: Pending): void {
  if (!isAbandonedBy(owner))
    throw new InputError(
      `Another "ctx stack sync" (process ${owner}) is working in ${folder}. Try again once it has ended.`,
    );
}

/** Changes no file of the stack yet. */
export function stage(
  root: string,
  name: string,
  writes: Write[],
  pins: { from: PinnedStack | undefined; to: PinnedStack },
): Pending {
  const folder = joinPath(STACKS_FOLDER, `.${name}.${process.pid}.ctx-pending`);
  const pending = { name, folder, owner: process.pid };
  try {
    mkdirSync(join(root, folder), { recursive: true });
    const entries = writes.map(({ path, before, after, movedTo, isExecutable }, index): Entry => {
      if (after) {
        const staged = join(root, folder, String(index));
        const mode = before && statAt(join(root, stackFolder(name), path))?.mode;
        writeFileSync(staged, after, { mode: isExecutable ? 0o777 : 0o666 });
        if (mode !== undefined) chmodSync(staged, withExecutable(mode, isExecutable));
      }
      return { path, before: before && digestOf(before), after: after && digestOf(after), movedTo };
    });
    // It has the form of a lock, so that it is read as strictly.
    const plan = { version: 1, stacks: pins, entries };
    writeDisposable(join(root, folder, PLAN), JSON.stringify(plan));
    return pending;
  } catch (error) {
    discard(root, pending);
    throw error;
  }
}

function withExecutable(mode: number, isExecutable: boolean | undefined): number {
  if (isExecutable === undefined) return mode;
  return isExecutable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111;
}

/**
 * Does what is left to do, and may be called again.
 * @returns the new pin, and the files that someone changed meanwhile, which keep their old version
 * in it; `undefined` if there is no plan, or it is for another pin than the lock's.
 */
export function finish(
  root: string,
  pending: Pending,
  pinned: PinnedStack | undefined,
): { pinned: PinnedStack; skipped: string[] } | undefined {
  const plan = readPlan(root, pending.folder);
  if (!plan || JSON.stringify(plan.from) !== JSON.stringify(pinned)) return undefined;
  const { entries, to } = plan;
  const done = carryOut(root, pending, entries);
  const skipped = entries.filter((entry) => !done.has(entry)).map(({ path }) => path);
  // A file that was to be put back and is still missing is nobody's deletion.
  const keepsOldVersion = entries
    .filter(
      (entry) =>
        !done.has(entry) &&
        (entry.before ?? digestOfFile(root, pending.name, entry.path)) !== undefined,
    )
    .map(({ path }) => path);
  const files = [
    ...Object.entries(to.files).filter(([path]) => !skipped.includes(path)),
    ...Object.entries(pinned?.files ?? {}).filter(([path]) => keepsOldVersion.includes(path)),
  ].sort(([a], [b]) => compareText(a, b));
  return { pinned: { ...to, files: Object.fromEntries(files) }, skipped };
}

/** @returns the entries that are done, now or earlier. A file that is not as it was read is left alone. */
function carryOut(root: string, { name, folder }: Pending, entries: Entry[]): Set<Entry> {
  const fileOf = (path: string): string => joinPath(stackFolder(name), path);
  const stagedOf = (entry: Entry): string => join(root, folder, String(entries.indexOf(entry)));
  const digestAt = (path: string): string | undefined => digestOfFile(root, name, path);
  const isAsRead = ({ path, before }: Entry): boolean =>
    digestAt(path) === before && linkAt(join(root, fileOf(path))) === undefined;

  const writes = entries.filter(({ after }) => after !== undefined);
  const deletions = entries.filter(({ after }) => after === undefined);
  const done = new Set(
    // A file that is back as it was has been restored since, and needs its old pin.
    writes.filter(
      (entry) => !existsSync(stagedOf(entry)) && (entry.before === entry.after || !isAsRead(entry)),
    ),
  );
  const targetOf = ({ movedTo }: Entry): Entry | undefined =>
    writes.find(({ path }) => path === movedTo);
  const remove = (entry: Entry): void => {
    const file = fileOf(entry.path);
    if (isAsRead(entry)) {
      checkFolder(root, folderOf(file));
      rmSync(join(root, file));
      noteChange(join(root, file));
    } else if (digestAt(entry.path) !== undefined) return;
    removeEmptyFolders(root, folderOf(file));
    done.add(entry);
  };

  // What makes room for another file has to go first, and only once.
  for (const entry of deletions) {
    const successors = writes.filter(({ path }) => collides(path, entry.path));
    if (successors.some((write) => done.has(write))) done.add(entry);
    else if (successors.some((write) => existsSync(stagedOf(write)))) remove(entry);
  }
  for (const entry of writes.filter((each) => existsSync(stagedOf(each)))) {
    const absolute = join(root, fileOf(entry.path));
    const isTarget = deletions.some((each) => done.has(each) && each.movedTo === entry.path);
    if (isAsRead(entry)) {
      checkFolder(root, folderOf(fileOf(entry.path)));
      removeEmptyTree(absolute);
      mkdirSync(dirname(absolute), { recursive: true });
      whileLocked(() => {
        renameSync(stagedOf(entry), absolute);
      });
      noteChange(absolute);
      done.add(entry);
    } else if (isTarget)
      throw new InputError(`Your ${fileOf(entry.path)} is in the way. Move it, and try again.`);
  }
  for (const entry of deletions.filter((each) => !done.has(each))) {
    const target = targetOf(entry);
    if (!target || done.has(target)) remove(entry);
  }

  return done;
}

function digestOfFile(root: string, stack: string, path: string): string | undefined {
  const content = contentAt(join(root, stackFolder(stack), path), 'EISDIR');
  return content && digestOf(content);
}

/** Whether two files cannot both exist, on a disk that may ignore case. */
export function collides(one: string, other: string): boolean {
  const [a, b] = [one.toLowerCase(), other.toLowerCase()];
  return a === b || isInside(a, b) || isInside(b, a);
}

/** The plan goes first: with it, a missing file would count as put in place. */
export function discard(root: string, { folder }: Pending): void {
  rmSync(join(root, folder, PLAN), { force: true });
  rmSync(join(root, folder), { recursive: true, force: true });
  removeEmptyFolders(root, STACKS_FOLDER);
}

function readPlan(
  root: string,
  folder: string,
): { from: PinnedStack | undefined; to: PinnedStack; entries: Entry[] } | undefined {
  const text = contentAt(join(root, folder, PLAN))?.toString();
  if (text === undefined) return undefined;
  const entries = asArray(parseJsonObject(joinPath(folder, PLAN), text).entries)
    .map(asObject)
    .map(({ path, before, after, movedTo }) => ({
      path: String(path),
      before: asString(before),
      after: asString(after),
      movedTo: asString(movedTo),
    }));
  const { from, to } = parseLock(text).stacks;
  const isPlain = readdirSync(join(root, folder), { withFileTypes: true }).every((each) =>
    each.isFile(),
  );
  if (!to || !isPlain || !entries.every(({ path }) => isPlainPath(path)))
    throw new InputError(`${folder} is damaged. Remove it, and try again.`);
  return { from, to, entries };
}
