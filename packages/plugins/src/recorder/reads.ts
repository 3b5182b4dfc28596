/** Notes the files and folders of the workspace that a span reads, since they steer what it runs. */

import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Slice } from '@ctxgraph/model';
import { ownFileOf, packageOf } from './own-code';
import { intercept } from './wrap';

type Read = Slice['reads'][number];

const OF_FILES = ['readFile', 'createReadStream', 'open', 'copyFile'];
const OF_FOLDERS = ['readdir', 'opendir', 'cp'];

export class Reads {
  #reads: Map<string, Read> | undefined;

  /** Libraries keep the functions that they find, so make this before they load. */
  constructor(private readonly root: string) {
    const fs = process.getBuiltinModule('node:fs');
    for (const names of [OF_FILES, OF_FOLDERS])
      for (const owner of [fs, fs.promises])
        intercept(
          owner,
          names.flatMap((name) => [name, `${name}Sync`]),
          ([given]): undefined => {
            this.#note(given, names === OF_FOLDERS);
          },
        );
  }

  start(): void {
    this.#reads = new Map();
  }

  stop(): void {
    this.#reads = undefined;
  }

  take(): Read[] {
    const reads = [...(this.#reads?.values() ?? [])];
    this.#reads?.clear();
    return reads;
  }

  #note(given: unknown, isFolder: boolean): void {
    const name = this.#reads && nameOf(given);
    if (name === undefined) return;
    const path = resolve(name);
    if (!(path + sep).startsWith(this.root + sep) || packageOf(this.root, path)) return;
    if (this.#reads?.get(path)?.isDirect !== true)
      this.#reads?.set(path, { path, isFolder, isDirect: this.#isCalledByOwnCode() });
  }

  #isCalledByOwnCode(): boolean {
    const { prepareStackTrace, stackTraceLimit } = Error as Pick<
      ErrorConstructor,
      'stackTraceLimit'
    > & { prepareStackTrace: unknown };
    const holder: { stack?: NodeJS.CallSite[] } = {};
    try {
      Error.prepareStackTrace = (_, sites): NodeJS.CallSite[] => sites;
      Error.stackTraceLimit = 6;
      Error.captureStackTrace(holder);
      const caller = holder.stack
        ?.map((site) => site.getFileName())
        .find((file) => file && file !== __filename);
      return typeof caller === 'string' && ownFileOf(this.root, caller) !== undefined;
    } finally {
      Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    }
  }
}

/** `undefined` for a file descriptor. A test's sandbox has a `URL` class of its own. */
function nameOf(given: unknown): string | undefined {
  if (typeof given === 'string' || Buffer.isBuffer(given)) return given.toString();
  const { href } = Object(given) as { href?: unknown };
  return typeof href === 'string' && href.startsWith('file:') ? fileURLToPath(href) : undefined;
}
