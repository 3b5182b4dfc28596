import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { readCache, stampOf, writeCache } from '../cache';
import type { Files } from '../workspace/files';
import type { Module } from './module';
import type { Parsed, ParseQueue } from './parse-queue';

/** A thread costs about as much to start as this many files cost to parse. */
const FILES_PER_THREAD = 600;
const MAX_THREADS = 6;

export interface ParseOptions {
  /** Whether the cache may be written. It is always read. */
  writeCache: boolean;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

type Cached = Record<string, [stamp: string, module: Module]>;

/** Parses the files that changed since the cache was written. */
export async function parseFiles(
  files: Files,
  paths: string[],
  options: ParseOptions,
  warnings: string[],
): Promise<Map<string, Module>> {
  const cached = (readCache(files.root, 'modules') ?? {}) as Cached;
  const stamps = new Map(paths.map((path) => [path, stampOf(files, path)]));
  const modules = new Map<string, Module>();
  for (const [path, stamp] of stamps) {
    const entry = cached[path];
    if (entry && entry[0] === stamp) modules.set(path, entry[1]);
  }

  const changed = paths.filter((path) => !modules.has(path));
  if (changed.length === 0) return modules;
  for (const [path, module] of await parseAll(files.root, changed, options)) {
    modules.set(path, module);
  }

  if (options.writeCache) {
    const next: Cached = {};
    for (const [path, module] of modules) {
      const stamp = stamps.get(path);
      if (stamp !== undefined) next[path] = [stamp, module];
    }
    writeCache(files.root, 'modules', next, warnings);
  }
  return modules;
}

async function parseAll(root: string, paths: string[], options: ParseOptions): Promise<Parsed> {
  const queue: ParseQueue = { root, paths, next: new Int32Array(new SharedArrayBuffer(4)) };
  const threads = Math.min(availableParallelism(), MAX_THREADS, paths.length / FILES_PER_THREAD);
  const others = Array.from({ length: Math.max(0, Math.floor(threads) - 1) }, async () => {
    const worker = new Worker(new URL('./parse-worker.js', import.meta.url), { workerData: queue });
    const [json] = (await once(worker, 'message')) as [string];
    return JSON.parse(json) as Parsed;
  });
  const own = import('./parse-queue').then(({ drain }) =>
    drain(queue, (taken) => options.onProgress?.(taken, paths.length)),
  );
  return (await Promise.all([own, ...others])).flat();
}
