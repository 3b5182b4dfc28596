import { lstatSync, readFileSync, realpathSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../collections';
import { hasCode, InputError, messageOf } from '../errors';
import {
  folderOf,
  foldersUp,
  isInside,
  joinPath,
  nameOf,
  pathWithin,
  toWorkspacePath,
} from '../paths';
import { gitignoreMatcher } from './gitignore';
import { parseJsonObject, type JsonObject } from './json';
import { isSecret } from './secrets';
import { decodeText, encodingWarning } from './text';
import { isTemporary } from './write-atomically';

/**
 * The only view of the disk that the graph has. It holds no ignored file and no secret, which is
 * why installing or building cannot change a result.
 */
export class Files {
  /** Files and symbolic links, in order. */
  readonly paths: string[] = [];
  /** Half-written documents, of other runs or of killed ones. */
  readonly temporary: string[] = [];
  readonly wasRead = new Set<string>();
  readonly isIgnored: (path: string) => boolean;
  /** When the files were looked at, in milliseconds since the epoch. */
  readonly listedAt = Date.now();
  readonly #warnings = new Map<string, string>();
  readonly #stats = new Map<string, Stats>();
  readonly #links = new Map<string, string>();
  readonly #folderLinks: string[];
  readonly #byFolder: Map<string, string[]>;
  readonly #folders = new Set<string>();

  constructor(
    readonly root: string,
    listed: string[],
  ) {
    for (const path of listed) {
      if (isTemporary(path)) this.temporary.push(path);
      else if (!isSecret(path)) this.#add(path);
    }
    this.#byFolder = groupBy(this.paths, folderOf);
    for (const folder of this.#byFolder.keys()) {
      for (const above of foldersUp(folder)) this.#folders.add(above);
    }
    this.#folderLinks = [...this.#links]
      .filter(([, target]) => this.#folders.has(target))
      .map(([link]) => link);
    this.isIgnored = gitignoreMatcher((path) => (this.has(path) ? this.read(path) : undefined));
  }

  /** The regular file at a path, after symbolic links. */
  real(path: string): string | undefined {
    if (this.#stats.has(path)) return path;
    const linked = this.#links.get(path) ?? this.#belowLink(path);
    return linked !== undefined && this.#stats.has(linked) ? linked : undefined;
  }

  has(path: string): boolean {
    return this.real(path) !== undefined;
  }

  hasFolder(path: string): boolean {
    return this.#folders.has(path);
  }

  /** `undefined` for a symbolic link. */
  stats(path: string): Stats | undefined {
    return this.#stats.get(path);
  }

  /** The names of the files directly in a folder. */
  namesIn(folder: string): string[] {
    return (this.#byFolder.get(folder) ?? []).map(nameOf);
  }

  /** All paths below a folder. They are adjacent, since the list is in order. */
  below(folder: string): string[] {
    if (folder === '.') return this.paths;
    let [start, end] = [0, this.paths.length];
    while (start < end) {
      const middle = (start + end) >> 1;
      if ((this.paths[middle] ?? '') < `${folder}/`) start = middle + 1;
      else end = middle;
    }
    while (isInside(folder, this.paths[end] ?? '')) end++;
    return this.paths.slice(start, end);
  }

  /** Where a symbolic link leads; empty if nowhere. */
  linkTarget(path: string): string {
    return this.#links.get(path) ?? '';
  }

  read(path: string): string {
    this.wasRead.add(path);
    try {
      const bytes = readFileSync(join(this.root, path));
      const warning = encodingWarning(path, bytes);
      if (warning !== undefined) this.#warnings.set(path, warning);
      return decodeText(bytes);
    } catch (error) {
      throw new InputError(`${path}: cannot be read (${messageOf(error)}).`);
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
    const link = this.#folderLinks.find((folder) => isInside(folder, path));
    return link === undefined
      ? undefined
      : joinPath(this.#links.get(link) ?? '', pathWithin(link, path));
  }

  #add(path: string): void {
    const absolute = `${this.root}/${path}`;
    try {
      const stats = lstatSync(absolute);
      if (stats.isDirectory()) return;
      this.paths.push(path);
      if (stats.isFile()) this.#stats.set(path, stats);
      else this.#links.set(path, toWorkspacePath(this.root, realpathSync(absolute)));
    } catch (error) {
      // Git still lists a deleted file, and a link may lead nowhere.
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'ELOOP')) throw error;
    }
  }
}
