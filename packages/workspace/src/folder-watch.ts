/**
 * Tells which entries of some folders have changed, with proof that none is missing. Only Linux
 * gives that proof: it reports all of a process's watches through one queue, in order.
 */

import { lstatSync, readFileSync, rmSync, statfsSync, watch, writeFileSync } from 'node:fs';
import type { FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { joinPath } from './paths';
import { privateFolder } from './private-folder';

/** By the number that `statfs` gives. Others may be changed by another machine, of which Linux hears nothing. */
const LOCAL_FILE_SYSTEMS = new Map([
  [0xef53, 'ext4'],
  [0x58465342, 'XFS'],
  [0x9123683e, 'Btrfs'],
  [0x2fc12fc1, 'ZFS'],
  [0xf2f52010, 'F2FS'],
  [0x01021994, 'tmpfs'],
  [0x794c7630, 'overlay'],
]);
const COOKIE_MS = 500;

export class FolderWatch {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #device: number;
  readonly #queueSize: number;
  readonly #maxFolders: number;
  readonly #cookies: FSWatcher;
  #changed = new Set<string>();
  #events = 0;
  #isBroken = false;

  /** @throws where changes could go unreported. */
  constructor(private readonly root: string) {
    if (process.platform !== 'linux' || !LOCAL_FILE_SYSTEMS.has(statfsSync(root).type))
      throw new Error('Changes can be watched only on a local file system of Linux.');
    this.#device = lstatSync(root).dev;
    this.#queueSize = limitOf('max_queued_events');
    // Closing a watch takes a place in the queue, and the user's other programs need watches too.
    this.#maxFolders = Math.min(this.#queueSize / 2, limitOf('max_user_watches') / 4);
    this.#cookies = this.#watch(privateFolder());
  }

  has(folder: string): boolean {
    return this.#watchers.has(folder);
  }

  /** Watches the entries of a folder, but not those of its subfolders. */
  add(folder: string): void {
    const absolute = join(this.root, folder);
    if (this.#watchers.size >= this.#maxFolders) throw new Error('There are too many folders.');
    if (lstatSync(absolute).dev !== this.#device) throw new Error(`${absolute} is a mount.`);
    const watcher = this.#watch(absolute).on('change', (_, name) => {
      if (!this.#mayHaveLostEvents()) this.#changed.add(joinPath(folder, String(name)));
    });
    this.#watchers.set(folder, watcher);
  }

  /** @returns the paths that have changed since the last call; `undefined` if some may be missing. */
  async takeChanges(): Promise<Set<string> | undefined> {
    if (!(await this.#drainQueue()) || this.#mayHaveLostEvents()) return undefined;
    const changed = this.#changed;
    this.#changed = new Set();
    this.#events = 0;
    return changed;
  }

  close(): void {
    for (const watcher of [this.#cookies, ...this.#watchers.values()]) watcher.close();
  }

  /** Node does not pass on that the queue has overflowed, but it cannot have after few events. */
  #mayHaveLostEvents(): boolean {
    return this.#isBroken || this.#events > this.#queueSize / 4;
  }

  /** Writes a cookie file and waits to hear of it, by when every earlier change has been heard of. */
  async #drainQueue(): Promise<boolean> {
    const cookie = `cookie-${process.pid}-${process.hrtime.bigint()}`;
    const path = join(privateFolder(), cookie);
    writeFileSync(path, '');
    rmSync(path);
    return new Promise((resolve) => {
      const finish = (isHeard: boolean): void => {
        clearTimeout(timer);
        this.#cookies.off('change', onChange);
        resolve(isHeard);
      };
      const onChange = (_: string, name: string): void => {
        if (name === cookie) finish(true);
      };
      const timer = setTimeout(finish, COOKIE_MS, false);
      this.#cookies.on('change', onChange);
    });
  }

  #watch(absolute: string): FSWatcher {
    return watch(absolute, { persistent: false }, () => this.#events++).on('error', () => {
      this.#isBroken = true;
    });
  }
}

function limitOf(name: string): number {
  return Number(readFileSync(`/proc/sys/fs/inotify/${name}`, 'utf8'));
}
