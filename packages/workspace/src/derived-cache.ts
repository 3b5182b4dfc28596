/** Cache entries that end when a file does which was read to make them. */

import { asciiJson, readCacheBytes, writeCache } from './cache';
import type { Files } from './files';

/** @param key an entry written under another key reads as absent. */
export function readDerived(files: Files, name: string, key: string): string | undefined {
  return readDerivedBytes(files, name, key)?.toString();
}

export function readDerivedBytes(files: Files, name: string, key: string): Buffer | undefined {
  const bytes = readCacheBytes(files.root, name, key);
  if (bytes === undefined) return undefined;
  const newline = bytes.indexOf('\n');
  const read = JSON.parse(bytes.toString('latin1', 0, newline)) as [path: string, stamp: string][];
  if (read.some(([path, stamp]) => files.stamp(path) !== stamp)) return undefined;
  // What is made from this entry depends on them in turn.
  for (const [path] of read) files.wasRead.add(path);
  return bytes.subarray(newline + 1);
}

export function writeDerived(
  files: Files,
  name: string,
  content: string | Uint8Array[],
  warnings: string[],
  key: string,
  sources = files.wasRead,
): void {
  const read = [...sources].map((path) => [path, files.stamp(path)]);
  if (read.some(([, stamp]) => stamp === undefined)) return;
  const head = `${asciiJson(read)}\n`;
  const whole = typeof content === 'string' ? head + content : [Buffer.from(head), ...content];
  writeCache(files.root, name, whole, warnings, key);
}
