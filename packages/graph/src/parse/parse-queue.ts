/** A list of files that several threads work through together. */

import type { Module, ParseRules } from '@ctxgraph/model';
import { asciiJson, at, digestOf, memo } from '@ctxgraph/workspace';
import { parseFile } from './parse-file';

export interface ParseQueue {
  root: string;
  paths: string[];
  rules: ParseRules;
  /** The indices of the paths that any thread may take. */
  waiting: number[];
  /** One shared number: how many of those are taken. */
  next: Int32Array;
}

/** Modules stay JSON here: strings cross threads fast, go into the cache as they are, and cost the collector little. */
export type Parsed = [index: number, digest: string, json: string][];

/** Takes and parses files until none is left. */
export function drain(
  { root, paths, rules, waiting, next }: ParseQueue,
  onTake?: (taken: number) => void,
): Parsed {
  const parsed: Parsed = [];
  for (;;) {
    const taken = Atomics.add(next, 0, 1);
    const index = waiting[taken];
    if (index === undefined) return parsed;
    onTake?.(taken);
    parsed.push(packed(index, parseFile(root, at(paths, index), rules)));
  }
}

/** Parses each file when some work asks for it, and then the reserved ones that it did not. */
export async function parseOnDemand(
  { root, paths, rules }: ParseQueue,
  reserved: Set<number>,
  work: (moduleAt: (path: string) => Module) => Promise<unknown>,
): Promise<Parsed> {
  const asked = new Map<string, Module>();
  // A config is evaluated next, from the same tree.
  await work((path) => memo(asked, path, () => parseFile(root, path, rules, 'whole')));
  return [...reserved].map((index) => {
    const path = at(paths, index);
    return packed(index, asked.get(path) ?? parseFile(root, path, rules));
  });
}

function packed(index: number, module: Module): Parsed[number] {
  // Even ASCII takes two bytes a character if it is cut from a source that does.
  const bytes = Buffer.from(asciiJson(module), 'latin1');
  return [index, digestOf(bytes), bytes.toString('latin1')];
}
