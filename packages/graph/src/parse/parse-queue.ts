/** A list of files that several threads work through together. */

import { readFileSync } from 'node:fs';
import { messageOf } from '../errors';
import { decodeText, encodingWarning } from '../workspace/text';
import { emptyModule, type Module } from './module';
import { parseModule } from './parse-module';

export interface ParseQueue {
  root: string;
  paths: string[];
  /** One shared number: the index of the next path that nobody has taken. */
  next: Int32Array;
}

export type Parsed = [path: string, module: Module][];

/** Takes and parses files until none is left. */
export function drain({ root, paths, next }: ParseQueue, onTake?: (taken: number) => void): Parsed {
  const parsed: Parsed = [];
  for (;;) {
    const index = Atomics.add(next, 0, 1);
    const path = paths[index];
    if (path === undefined) return parsed;
    onTake?.(index);
    parsed.push([path, parseFile(root, path)]);
  }
}

function parseFile(root: string, path: string): Module {
  try {
    const bytes = readFileSync(`${root}/${path}`);
    const module = parseModule(path, decodeText(bytes));
    module.warning = encodingWarning(path, bytes);
    return module;
  } catch (error) {
    return { ...emptyModule(), problem: { line: 1, message: messageOf(error) } };
  }
}
