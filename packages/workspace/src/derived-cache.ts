/** Cache entries that end when a file does which was read to make them. */

import { asciiJson, readCacheBytes, writeCache } from './cache';
import type { Files } from './files';

/** The files that were read to make something, as they were then. */
export type Sources = [path: string, stamp: string][];

/** `undefined` if a file has no stamp, and so may change unseen. */
export function stampSources(files: Files, paths = files.wasRead): Sources | undefined {
  const sources: Sources = [];
  for (const path of paths) {
    const stamp = files.stamp(path);
    if (stamp === undefined) return undefined;
    sources.push([path, stamp]);
  }
  return sources;
}

/** Whether none has changed. They then count as read, since what comes next depends on them in turn. */
export function confirmSources(files: Files, sources: Sources): boolean {
  if (sources.some(([path, stamp]) => files.stamp(path) !== stamp)) return false;
  for (const [path] of sources) files.wasRead.add(path);
  return true;
}

/** @param key an entry written under another key reads as absent. */
export function readDerived(files: Files, name: string, key: string): string | undefined {
  return readDerivedBytes(files, name, key)?.toString();
}

export function readDerivedBytes(files: Files, name: string, key: string): Buffer | undefined {
  const bytes = readCacheBytes(files.root, name, key);
  if (bytes === undefined) return undefined;
  const newline = bytes.indexOf('\n');
  const sources = JSON.parse(bytes.toString('latin1', 0, newline)) as Sources;
  return confirmSources(files, sources) ? bytes.subarray(newline + 1) : undefined;
}

export function writeDerived(
  files: Files,
  name: string,
  content: string | Uint8Array[],
  warnings: string[],
  key: string,
  sources = files.wasRead,
): void {
  const read = stampSources(files, sources);
  if (!read) return;
  const head = `${asciiJson(read)}\n`;
  const whole = typeof content === 'string' ? head + content : [Buffer.from(head), ...content];
  writeCache(files.root, name, whole, warnings, key);
}
