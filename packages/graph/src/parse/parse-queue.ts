/** A list of files that several threads work through together. */

import type { ParseRules } from '@ctxgraph/model';
import { asciiJson, digestOf } from '@ctxgraph/workspace';
import { parseFile } from './parse-file';

export interface ParseQueue {
  root: string;
  paths: string[];
  rules: ParseRules;
  /** One shared number: the index of the next file that nobody has taken. */
  next: Int32Array;
}

/** Modules stay JSON here: strings cross threads fast, go into the cache as they are, and cost the collector little. */
export type Parsed = [index: number, digest: string, json: string][];

/** Takes and parses files until none is left. */
export function drain(
  { root, paths, rules, next }: ParseQueue,
  onTake?: (taken: number) => void,
): Parsed {
  const parsed: Parsed = [];
  for (;;) {
    const index = Atomics.add(next, 0, 1);
    const path = paths[index];
    if (path === undefined) return parsed;
    onTake?.(index);
    // Even ASCII takes two bytes a character if it is cut from a source that does.
    const bytes = Buffer.from(asciiJson(parseFile(root, path, rules)), 'latin1');
    parsed.push([index, digestOf(bytes), bytes.toString('latin1')]);
  }
}
