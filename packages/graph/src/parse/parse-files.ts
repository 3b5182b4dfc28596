/** Parses files, in several threads if they are many. */

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Module } from '@ctxgraph/model';
import { at } from '@ctxgraph/workspace';
import type { Parsed, ParseQueue } from './parse-queue';

/** A thread costs about as much to start as this many files cost to parse. */
const FILES_PER_THREAD = 600;
const MAX_THREADS = 6;
/** With a larger share of the files left to the main thread, the others would wait for it. */
const MOST_RESERVED = 0.25;

/** Work for the main thread while the others parse. It is not done where there are no others. */
export interface Meanwhile {
  /** The files that it is likely to ask for, which no other thread takes. */
  reserves: (path: string) => boolean;
  work: (moduleAt: (path: string) => Module) => Promise<unknown>;
}

export async function parseFiles(
  root: string,
  paths: string[],
  onProgress?: (done: number, total: number) => void,
  meanwhile?: Meanwhile,
): Promise<Parsed> {
  if (paths.length === 0) return [];
  const threads = Math.floor(
    Math.min(availableParallelism(), MAX_THREADS, paths.length / FILES_PER_THREAD),
  );
  const all = [...paths.keys()];
  const wanted = threads > 1 ? all.filter((index) => meanwhile?.reserves(at(paths, index))) : [];
  const overlaps = threads > 1 && wanted.length <= MOST_RESERVED * paths.length;
  const reserved = new Set(overlaps ? wanted : []);
  const queue: ParseQueue = {
    root,
    paths,
    rules: (await import('../join/parse-rules')).PARSE_RULES,
    waiting: all.filter((index) => !reserved.has(index)),
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const others = Array.from({ length: Math.max(0, threads - 1) }, () => inThread(queue));
  const own = import('./parse-queue').then(async ({ drain, parseOnDemand }) => {
    const early = overlaps && meanwhile ? await parseOnDemand(queue, reserved, meanwhile.work) : [];
    return early.concat(drain(queue, (taken) => onProgress?.(early.length + taken, paths.length)));
  });
  return (await Promise.all([own, ...others])).flat();
}

async function inThread(queue: ParseQueue): Promise<Parsed> {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(new URL('./parse-worker.js', import.meta.url), {
    // As much stack as the main thread has, on which the limits of nesting count.
    resourceLimits: { stackSizeMb: 8 },
    workerData: queue,
  });
  const [parsed] = (await once(worker, 'message')) as [Parsed];
  return parsed;
}
