/** Cache entries that end when a file does which was read to make them. */

import { asciiJson, readCache, writeCache } from './cache';
import type { Files } from './files';

/** @param key an entry written under another key reads as absent. */
export function readDerived(files: Files, name: string, key: string): string | undefined {
  const text = readCache(files.root, name, key);
  if (text === undefined) return undefined;
  const newline = text.indexOf('\n');
  const read = JSON.parse(text.slice(0, newline)) as [path: string, stamp: string][];
  if (read.some(([path, stamp]) => files.stamp(path) !== stamp)) return undefined;
  // What is made from this entry depends on them in turn.
  for (const [path] of read) files.wasRead.add(path);
  return text.slice(newline + 1);
}

export function writeDerived(
  files: Files,
  name: string,
  text: string,
  warnings: string[],
  key: string,
): void {
  const read = [...files.wasRead].map((path) => [path, files.stamp(path)]);
  if (read.some(([, stamp]) => stamp === undefined)) return;
  writeCache(files.root, name, `${asciiJson(read)}\n${text}`, warnings, key);
}
