/** Disposable caches in `.ctx/`. One that is damaged or from another build reads as absent. */

import { createHash } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode, messageOf } from './errors';
import type { Files } from './workspace/files';
import { removeStrays, writeAtomically } from './workspace/write-atomically';

export const CACHE_FOLDER = '.ctx';

/** A digest of our own source, which the bundler fills in. */
declare const CTX_BUILD: string | undefined;
export const BUILD = typeof CTX_BUILD === 'string' ? CTX_BUILD : 'source';

/**
 * Changes whenever the file does: the change time cannot be set back, as the modification time
 * can. `undefined` while the file is so new that another edit could fall in the same clock tick.
 */
export function stampOf(files: Files, path: string): string | undefined {
  const stats = files.stats(path);
  if (!stats) return undefined;
  const tickMs = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  if (files.listedAt - stats.ctimeMs < tickMs) return undefined;
  return `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}`;
}

/** @param key an entry written under another key reads as absent. */
export function readCache(root: string, name: string, key = ''): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(join(root, CACHE_FOLDER, `${name}.cache`));
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'EACCES')) return undefined;
    throw error;
  }
  const newline = bytes.indexOf('\n');
  const [storedKey, storedSeal] = bytes.toString('latin1', 0, newline).split(' ');
  const body = bytes.subarray(newline + 1);
  return storedKey === digestOf(key) && storedSeal === seal(body) ? body.toString() : undefined;
}

export function writeCache(
  root: string,
  name: string,
  text: string,
  warnings: string[],
  key = '',
): void {
  const body = Buffer.from(text);
  try {
    const path = join(makeCacheFolder(root), `${name}.cache`);
    writeAtomically(path, Buffer.concat([Buffer.from(`${digestOf(key)} ${seal(body)}\n`), body]));
  } catch (error) {
    warnings.push(
      `The cache in ${CACHE_FOLDER}/ could not be written (${messageOf(error).split(',')[0]}).`,
    );
  }
}

export function digestOf(content: string | Buffer): string {
  return createHash('sha1').update(content).digest('base64');
}

/** Removes what killed runs left half written. */
export function removeLeftovers({ root, temporary }: Files): void {
  const folder = join(root, CACHE_FOLDER);
  const cached = lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? readdirSync(folder)
    : [];
  removeStrays(root, [...temporary, ...cached.map((name) => `${CACHE_FOLDER}/${name}`)]);
}

/** The folder ignores itself, so the user's `.gitignore` need not change. */
export function makeCacheFolder(root: string): string {
  const folder = join(root, CACHE_FOLDER);
  mkdirSync(folder, { recursive: true });
  if (lstatSync(folder).isSymbolicLink()) throw new Error(`${CACHE_FOLDER} is a symbolic link`);
  const gitignore = join(folder, '.gitignore');
  // Anchored, or Nx 21 would pass over the facts in a subfolder when it hashes them.
  if (!existsSync(gitignore)) writeAtomically(gitignore, '/*\n');
  return folder;
}

/** Removes what we put in the folder, and the folder unless someone else keeps files there. */
export function removeCaches(root: string): void {
  const folder = join(root, CACHE_FOLDER);
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  const isOurs = (name: string): boolean =>
    /\.(cache|ctx-tmp)$|^(facts(\.json)?|blocks|constant)$/.test(name);
  const names = readdirSync(folder).filter((name) => name !== '.gitignore');
  const doomed = names.every(isOurs) ? ['.'] : names.filter(isOurs);
  for (const name of doomed) rmSync(join(folder, name), { recursive: true, force: true });
}

function seal(body: Buffer): string {
  return createHash('sha1').update(BUILD).update(body).digest('hex');
}
