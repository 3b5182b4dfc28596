import { lstatSync, type Stats } from 'node:fs';
import { closure, groupBy, once } from './collections';
import { hasCode, InputError, messageOf } from './errors';
import { gitignoreMatcher } from './gitignore';
import { parseJsonObject, type JsonObject } from './json';
import { exists, isTextLink, realPathOf } from './links';
import type { Absent } from './list-paths';
import {
  folderOf,
  isInside,
  joinPath,
  nameOf,
  pathsBelow,
  pathWithin,
  toWorkspacePath,
} from './paths';
import { isSecret } from './secrets';
import { isTemporary } from './temporary';
import { decodeText, encodingWarning, readBytes } from './text';
import { TextMemory } from './text-memory';
import { isReadable, isTrusted } from './trust';

const MAX_SKIMMED = 2 ** 20;

/** By path; see {@link Files.stamp}. */
export type Stamps = Map<string, string | undefined>;

/**
 * The only view of the disk that the graph has. It holds no ignored file and no secret, which is
 * why installing or building cannot change a result.
 */
export class Files {
  /** Files and symbolic links, in order. */
  readonly paths: string[] = [];
  /** Half-written documents, of other runs or of killed ones. */
  readonly temporary: string[] = [];
  /** What git holds and the disk does not. */
  readonly absent: Absent = { sparse: [], submodules: [] };
  readonly wasRead = new Set<string>();
  readonly isIgnored: (path: string) => boolean;
  readonly memory: TextMemory;
  readonly #listedAt = Date.now();
  readonly #warnings = new Map<string, string>();
  /** Of each regular file. */
  readonly #stamps: Stamps = new Map();
  readonly #hardLinked: string[] = [];
  readonly #links = new Map<string, string>();
  readonly #byFolder = once(() => groupBy(this.paths, folderOf));
  readonly #folders = once(() => closure(this.#byFolder().keys(), (folder) => [folderOf(folder)]));
  readonly #folderLinks = once(() =>
    [...this.#links].filter(([, target]) => this.below(target).length > 0).map(([link]) => link),
  );

  constructor(
    readonly root: string,
    listed: string[] = [],
  ) {
    this.memory = new TextMemory(root);
    this.add(listed);
    this.isIgnored = gitignoreMatcher((path) => (this.has(path) ? this.read(path) : undefined));
  }

  /**
   * Only before the first question. A path may come again, as one with a merge conflict does.
   * @param unchanged the stamps of files that are proven not to have changed.
   */
  add(listed: string[], unchanged?: Stamps): void {
    listed.forEach((path) => {
      if (this.#stamps.has(path) || this.#links.has(path)) return;
      const stamp = unchanged?.get(path);
      if (stamp !== undefined) {
        this.paths.push(path);
        this.#stamps.set(path, stamp);
      } else if (isTemporary(path)) this.temporary.push(path);
      else if (!isSecret(path)) this.#add(path);
    });
    this.paths.sort();
  }

  /** The stamps that hold until a file's folder reports a change. A hard link can be edited elsewhere. */
  lastingStamps(): Stamps {
    const stamps = new Map(this.#stamps);
    for (const path of this.#hardLinked) stamps.set(path, undefined);
    return stamps;
  }

  /** Forgets all below some folders. Only before the first question. */
  leaveOut(folders: string[]): void {
    if (folders.length === 0) return;
    for (const path of this.paths.splice(0)) {
      if (!folders.some((folder) => isInside(folder, path))) this.paths.push(path);
      else for (const known of [this.#stamps, this.#links]) known.delete(path);
    }
  }

  /** The regular file at a path, after symbolic links. */
  real(path: string): string | undefined {
    if (this.#stamps.has(path)) return path;
    if (this.#links.size === 0) return undefined;
    const linked = this.#links.get(path) ?? this.#belowLink(path);
    return linked !== undefined && this.#stamps.has(linked) ? linked : undefined;
  }

  has(path: string): boolean {
    return this.real(path) !== undefined;
  }

  hasFolder(path: string): boolean {
    return this.#folders().has(path);
  }

  /** Whether a file can be in a folder: it is one, or a symbolic link may lead there. */
  mayHold(folder: string): boolean {
    return (
      this.hasFolder(folder) || this.#links.has(folder) || this.#belowLink(folder) !== undefined
    );
  }

  /** False for a symbolic link. */
  isRegular(path: string): boolean {
    return this.#stamps.has(path);
  }

  /**
   * Changes whenever the file behind a path does. `undefined` if there is none, and while it is so
   * new that another edit could fall in the same clock tick.
   */
  stamp(path: string): string | undefined {
    return this.#stamps.get(path) ?? this.#stamps.get(this.real(path) ?? path);
  }

  /** The names of the files directly in a folder. */
  namesIn(folder: string): string[] {
    return (this.#byFolder().get(folder) ?? []).map(nameOf);
  }

  /** All paths below a folder. */
  below(folder: string): string[] {
    return pathsBelow(this.paths, folder);
  }

  /** Where a symbolic link leads; empty if nowhere. */
  linkTarget(path: string): string {
    return this.#links.get(path) ?? '';
  }

  read(path: string): string {
    this.wasRead.add(path);
    try {
      const bytes = readBytes(`${this.root}/${path}`);
      const warning = encodingWarning(path, bytes);
      if (warning !== undefined) this.#warnings.set(path, warning);
      return decodeText(bytes);
    } catch (error) {
      throw new InputError(`${path}: cannot be read (${messageOf(error)}).`);
    }
  }

  /** For a search of a file that may be anything: its encoding is no concern, and trouble is a warning. */
  skim(path: string): string {
    this.wasRead.add(path);
    try {
      const absolute = `${this.root}/${path}`;
      return lstatSync(absolute).size > MAX_SKIMMED ? '' : decodeText(readBytes(absolute));
    } catch (error) {
      this.#warnings.set(path, `${path}: cannot be read (${messageOf(error)}).`);
      return '';
    }
  }

  /** What there is to say about the files that were read since the last call. */
  takeWarnings(): string[] {
    const warnings = [...this.#warnings.values()];
    this.#warnings.clear();
    return warnings;
  }

  /** `undefined` if there is no such file. */
  readJson(path: string): JsonObject | undefined {
    return this.has(path) ? parseJsonObject(path, this.read(path)) : undefined;
  }

  #belowLink(path: string): string | undefined {
    const links = this.#folderLinks();
    const link = links.length === 0 ? undefined : links.find((folder) => isInside(folder, path));
    return link === undefined
      ? undefined
      : joinPath(this.#links.get(link) ?? '', pathWithin(link, path));
  }

  #add(path: string): void {
    const absolute = `${this.root}/${path}`;
    try {
      const stats = lstatSync(absolute);
      if (stats.isFile() && !isTextLink(absolute)) {
        // A folder on the way may be a link, whatever git's index says.
        if (!isTrusted() && !isReadable(realPathOf(absolute))) return;
        this.paths.push(path);
        this.#stamps.set(path, stampOf(stats, this.#listedAt));
        if (stats.nlink > 1) this.#hardLinked.push(path);
      } else if (!stats.isDirectory()) {
        this.paths.push(path);
        this.#links.set(path, '');
        if (exists(absolute))
          this.#links.set(path, toWorkspacePath(this.root, realPathOf(absolute)));
      }
    } catch (error) {
      // Git still lists a deleted file, and a link may lead nowhere.
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'ELOOP')) throw error;
    }
  }
}

/** The change time cannot be set back, as the modification time can. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats, now: number): string | undefined {
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 20;
  if (now - ctimeMs < tickMs) return undefined;
  const changed = timeText(ctimeMs);
  return [size, ino, changed, mtimeMs === ctimeMs ? '' : timeText(mtimeMs)].join();
}

/** A time to the microsecond, as two small integers, which V8 prints much faster than a fraction. */
function timeText(ms: number): string {
  return `${Math.floor(ms / 1e6) | 0}:${((ms % 1e6) * 1000) | 0}`;
}
