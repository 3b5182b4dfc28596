/** A list of files that several threads work through together. */

import { digestOf } from '../cache';
import { parseFile } from './parse-file';

export interface ParseQueue {
  root: string;
  files: [path: string, size: number][];
  /** One shared number: the index of the next file that nobody has taken. */
  next: Int32Array;
}

/** Modules stay JSON here: strings cross threads fast, go into the cache as they are, and cost the collector little. */
export type Parsed = [path: string, digest: string, json: string][];

/** Takes and parses files until none is left. */
export function drain({ root, files, next }: ParseQueue, onTake?: (taken: number) => void): Parsed {
  const parsed: Parsed = [];
  for (;;) {
    const index = Atomics.add(next, 0, 1);
    const file = files[index];
    if (file === undefined) return parsed;
    onTake?.(index);
    const json = JSON.stringify(parseFile(root, ...file));
    parsed.push([file[0], digestOf(json), json]);
  }
}
