/** What a session has been told, so that each thing is said once. */

import { hash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  asciiJson,
  CACHE_FOLDER,
  digestOf,
  isCacheUsable,
  readCache,
  writeCache,
} from '@ctxgraph/workspace';

/** A session's record that does not count until it is renamed. */
export interface Draft {
  path: string;
  finalPath: string;
}

export class Session {
  readonly #name: string | undefined;
  readonly #told: Set<string>;
  /** By edited file, what it exported after that edit. */
  readonly #offers: Map<string, string[] | null>;

  /** What those files offered before the edit at hand. */
  readonly #before = new Map<string, string[]>();

  /** @param id `undefined` if the client names none; everything is then said each time. */
  constructor(
    private readonly root: string,
    id: string | undefined,
    isFresh: boolean,
  ) {
    this.#name = id && `session-${hash('sha1', id).slice(0, 16)}`;
    const stored = this.#name === undefined || isFresh ? undefined : readCache(root, this.#name);
    const [told, offers] = JSON.parse(stored ?? '[]') as [string[]?, [string, string[] | null][]?];
    this.#told = new Set(told);
    this.#offers = new Map(offers);
  }

  /** Whether this is news, which it then no longer is. */
  isNews(fact: string): boolean {
    const digest = digestOf(fact);
    return !this.#told.has(digest) && Boolean(this.#told.add(digest));
  }

  /** Whether a file was edited before in this session, and still offers all that it did then. */
  stillOffers(path: string, now: string[] | undefined): boolean {
    const [before, kept] = [this.#offers.get(path), new Set(now)];
    this.#offers.set(path, now ?? null);
    this.#before.set(path, before ?? []);
    return now !== undefined && (before?.every((offer) => kept.has(offer)) ?? false);
  }

  /** What a file offered before the edit at hand, as far as this session has seen. */
  offered(path: string): string[] {
    return this.#before.get(path) ?? [];
  }

  /** @returns warnings. */
  save(): string[] {
    return this.#name === undefined ? [] : this.#saveAs(this.#name);
  }

  /**
   * For a process that answers on behalf of another, and may die before its answer arrives.
   * @returns `undefined` if no record can be kept.
   */
  saveDraft(): Draft | undefined {
    if (this.#name === undefined || !isCacheUsable(this.root)) return undefined;
    const draft = `${this.#name}_${randomBytes(4).toString('hex')}`;
    const pathOf = (name: string): string => join(this.root, CACHE_FOLDER, `${name}.cache`);
    const isWritten = this.#saveAs(draft).length === 0;
    return isWritten ? { path: pathOf(draft), finalPath: pathOf(this.#name) } : undefined;
  }

  #saveAs(name: string): string[] {
    const warnings: string[] = [];
    writeCache(this.root, name, asciiJson([[...this.#told], [...this.#offers]]), warnings);
    return warnings;
  }
}

const KEPT_DAYS = 7;

export function removeOldSessions(root: string): void {
  const folder = join(root, CACHE_FOLDER);
  for (const name of isCacheUsable(root) && existsSync(folder) ? readdirSync(folder) : []) {
    const stats =
      /^session-\w+\.cache$/.test(name) && statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > KEPT_DAYS * 86_400_000)
      rmSync(join(folder, name), { force: true });
  }
}
