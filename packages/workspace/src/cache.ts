/** Disposable caches in `.ctx/`. One that is damaged or from another build reads as absent. */

import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FOLDER, isCacheUsable, makeCacheFolder } from './cache-folder';
import { hasCode, messageOf } from './errors';
import { writeDisposable } from './write-atomically';

/** A digest of our own source, which the bundler fills in. */
declare const CTX_BUILD: string | undefined;
export const BUILD = typeof CTX_BUILD === 'string' ? CTX_BUILD : 'source';

/** A cache starts with the digest of its key, and then that of its text. */
const DIGEST_BYTES = 28;

/** @param key an entry written under another key reads as absent. */
export function readCache(root: string, name: string, key = ''): string | undefined {
  return readCacheBytes(root, name, key)?.toString();
}

export function readCacheBytes(root: string, name: string, key: string): Buffer | undefined {
  if (!isCacheUsable(root)) return undefined;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(join(root, CACHE_FOLDER, `${name}.cache`), 'r');
    const start = Buffer.alloc(DIGEST_BYTES);
    readSync(descriptor, start);
    if (start.toString() !== digestOf(BUILD + key)) return undefined;
    const rest = readFileSync(descriptor);
    const body = rest.subarray(DIGEST_BYTES);
    return rest.toString('latin1', 0, DIGEST_BYTES) === digestOf(body) ? body : undefined;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'EACCES')) return undefined;
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function writeCache(
  root: string,
  name: string,
  content: string | Uint8Array[],
  warnings: string[],
  key = '',
): void {
  if (!isCacheUsable(root)) return;
  try {
    const path = join(makeCacheFolder(root), `${name}.cache`);
    const parts = typeof content === 'string' ? [Buffer.from(content)] : content;
    const digest = createHash('sha1');
    for (const part of parts) digest.update(part);
    writeDisposable(path, [Buffer.from(digestOf(BUILD + key) + digest.digest('base64')), ...parts]);
  } catch (error) {
    warnings.push(
      `The cache in ${CACHE_FOLDER}/ could not be written (${messageOf(error).split(',')[0]}).`,
    );
  }
}

/** Writing a whole cache again costs about as much as redoing the work for one file in 500. */
export function isWorthRewriting(missing: number, total: number): boolean {
  return missing > total / 500;
}

/** One character beyond ASCII would make V8 decode a whole cache slowly, into twice the memory. */
export function asciiJson(value: unknown): string {
  const json = JSON.stringify(value);
  const escaped = json.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  // By way of bytes, or it would still take two for each character.
  return escaped === json ? json : Buffer.from(escaped, 'latin1').toString('latin1');
}

/** 60 bits, for where thousands are stored. */
export function shortDigest(content: string | Buffer): string {
  return digestOf(content).slice(0, 10);
}

export function digestOf(content: string | Buffer): string {
  return hash('sha1', content, 'base64');
}
