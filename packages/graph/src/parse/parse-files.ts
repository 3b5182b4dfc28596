/** Parses the files that changed, and tells without more work whether they say anything new. */

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { digestOf, readCache, stampOf, writeCache } from '../cache';
import type { Files } from '../workspace/files';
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
  digest: string;
  load: () => Promise<Map<string, Module>>;
}

/** By path. A file too new for a stamp has none. */
type Stamps = Record<string, [stamp: string | null, digest: string]>;

export async function parseFiles(
  files: Files,
  paths: string[],
  options: ParseOptions,
  warnings: string[],
): Promise<ParsedFiles> {
  const { root } = files;
  const known = JSON.parse(readCache(root, 'stamps') ?? '{}') as Stamps;
  const stamps: Stamps = {};
  const changed: string[] = [];
  for (const path of paths) {
    const entry = known[path];
    if (entry && entry[0] === stampOf(files, path)) stamps[path] = entry;
    else changed.push(path);
  }

  const fresh = new Map<string, string>();
  const parse = async (some: string[]): Promise<void> => {
    for (const [path, digest, json] of await parseAll(files, some, options)) {
      stamps[path] = [stampOf(files, path) ?? null, digest];
      fresh.set(digest, json);
    }
  };
  const digestFor = (path: string): string => stamps[path]?.[1] ?? '';
  await parse(changed);
  if (changed.length > 0 && options.writeCache)
    writeCache(root, 'stamps', JSON.stringify(stamps), warnings);

  return {
    digest: digestOf(paths.map(digestFor).join()),
    /** The modules are stored by digest, a line each, and are read only when a graph is built. */
    async load() {
      const lines = readCache(root, 'modules')?.split('\n') ?? [];
      const stored = new Map(
        lines.map((line) => [line.slice(0, line.indexOf(' ')), line.slice(line.indexOf(' ') + 1)]),
      );
      const jsonFor = (digest: string): string | undefined =>
        fresh.get(digest) ?? stored.get(digest);
      await parse(paths.filter((path) => jsonFor(digestFor(path)) === undefined));

      const digests = [...new Set(paths.map(digestFor))];
      if (options.writeCache && digests.some((digest) => !stored.has(digest))) {
        writeCache(
          root,
          'modules',
          digests.map((digest) => `${digest} ${jsonFor(digest)}`).join('\n'),
          warnings,
        );
      }
      return new Map(
        paths.map((path) => [path, JSON.parse(jsonFor(digestFor(path)) ?? '') as Module]),
      );
    },
  };
}

async function parseAll(files: Files, paths: string[], options: ParseOptions): Promise<Parsed> {
  if (paths.length === 0) return [];
  const queue: ParseQueue = {
    root: files.root,
    files: paths.map((path) => [path, files.stats(path)?.size ?? 0]),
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
