/** Parses files, in several threads if they are many. */

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Parsed, ParseQueue } from './parse-queue';

/** A thread costs about as much to start as this many files cost to parse. */
const FILES_PER_THREAD = 600;
const MAX_THREADS = 6;

export async function parseFiles(
  root: string,
  paths: string[],
  onProgress?: (done: number, total: number) => void,
): Promise<Parsed> {
  if (paths.length === 0) return [];
  const queue: ParseQueue = {
    root,
    paths,
    rules: (await import('../join/parse-rules')).PARSE_RULES,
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
    drain(queue, (taken) => onProgress?.(taken, paths.length)),
  );
  return (await Promise.all([own, ...others])).flat();
}
