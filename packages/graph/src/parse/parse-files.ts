/** Parses the files that changed, and tells without more work whether they say anything new. */

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import {
  digestOf,
  isWorthRewriting,
  memo,
  readCache,
  writeCache,
  type Files,
} from '@ctxgraph/workspace';
import type { Module } from './module';
import type { Parsed, ParseQueue } from './parse-queue';

/** A thread costs about as much to start as this many files cost to parse. */
const FILES_PER_THREAD = 600;
const MAX_THREADS = 6;

export interface ParseOptions {
  /** Whether caches may be written. They are always read. */
  writeCache: boolean;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface ParsedFiles {
  /** Stays the same under any edit that changes no import, export or description. */
  digest: () => string;
  /** Parses what the cache lacks, and so can change the digest, if a file was edited meanwhile. */
  load: () => Promise<Map<string, Module>>;
}

export async function parseFiles(
  files: Files,
  paths: string[],
  options: ParseOptions,
  warnings: string[],
): Promise<ParsedFiles> {
  const { root } = files;
  // A file too new for a stamp has a key that is never found.
  const keys = paths.map((path) => `${files.stamp(path) ?? ''} ${path}`);
  const known = readTable(readCache(root, 'stamps'));
  const digests = keys.map((key) => (key.startsWith(' ') ? undefined : known.get(key)));

  const fresh = new Map<string, string>();
  /** @returns whether there was anything to parse. */
  const parseWhere = async (
    isWanted: (digest: string | undefined) => boolean,
  ): Promise<boolean> => {
    const wanted = [...paths.keys()].filter((id) => isWanted(digests[id]));
    const parsed = await parseAll(
      root,
      wanted.map((id) => paths[id] ?? ''),
      options,
    );
    for (const [index, digest, json] of parsed) {
      digests[wanted[index] ?? NaN] = digest;
      fresh.set(digest, json);
    }
    return wanted.length > 0;
  };
  if ((await parseWhere((digest) => digest === undefined)) && options.writeCache)
    writeCache(root, 'stamps', tableText(keys, digests), warnings);

  return {
    digest: () => digestOf(digests.join()),
    /** The modules are stored by digest, and are read only when a graph is built. */
    async load() {
      const stored = readTable(readCache(root, 'modules'));
      const jsonFor = (digest = ''): string | undefined => stored.get(digest) ?? fresh.get(digest);
      await parseWhere((digest) => jsonFor(digest) === undefined);

      const unstored = digests.filter((digest = '') => !stored.has(digest));
      if (options.writeCache && isWorthRewriting(unstored.length, paths.length)) {
        const distinct = [...new Set(digests)];
        writeCache(root, 'modules', tableText(distinct, distinct.map(jsonFor)), warnings);
      }
      const modules = new Map<string, Module>();
      // Copies of a file, as in examples and fixtures, share one module.
      const byDigest = new Map<string | undefined, Module>();
      paths.forEach((path, id) =>
        modules.set(
          path,
          memo(byDigest, digests[id], () => JSON.parse(jsonFor(digests[id]) ?? '') as Module),
        ),
      );
      return modules;
    },
  };
}

/** All keys and then all values, between NUL characters, which no path and no JSON holds. */
function tableText(keys: (string | undefined)[], values: (string | undefined)[]): string {
  return keys.concat(values).join('\0');
}

function readTable(text: string | undefined): Map<string, string | undefined> {
  const cells = text?.split('\0') ?? [];
  const table = new Map<string, string | undefined>();
  for (let row = 0; row < cells.length / 2; row++)
    table.set(cells[row] ?? '', cells[row + cells.length / 2]);
  return table;
}

async function parseAll(root: string, paths: string[], options: ParseOptions): Promise<Parsed> {
  if (paths.length === 0) return [];
  const queue: ParseQueue = {
    root,
    paths,
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const threads = Math.min(availableParallelism(), MAX_THREADS, paths.length / FILES_PER_THREAD);
  const others = Array.from({ length: Math.max(0, Math.floor(threads) - 1) }, async () => {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const worker = new Worker(new URL('./parse-worker.js', import.meta.url), {
      // As much stack as the main thread has, on which the limits of nesting count.
      resourceLimits: { stackSizeMb: 8 },
      workerData: queue,
    });
    const [parsed] = (await once(worker, 'message')) as [Parsed];
    return parsed;
  });
  const own = import('./parse-queue').then(({ drain }) =>
    drain(queue, (taken) => options.onProgress?.(taken, paths.length)),
  );
  return (await Promise.all([own, ...others])).flat();
}
