/** Disposable caches in `.ctx/`. One that is damaged or from another build reads as absent. */

import { hash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { hasCode, messageOf } from './errors';
import { contentAt } from './text';
import { isTrusted } from './trust';
import { removeStrays, writeAtomically } from './write-atomically';

export const CACHE_FOLDER = '.ctx';
/** A line of `.gitignore` that takes it. */
export const IGNORES_CACHES = /^(\*\*\/)?\.ctx\/?\s*$/m;

/** A digest of our own source, which the bundler fills in. */
declare const CTX_BUILD: string | undefined;
export const BUILD = typeof CTX_BUILD === 'string' ? CTX_BUILD : 'source';

/** A cache starts with the digest of its key, and then that of its text. */
const DIGEST_BYTES = 28;

/** @param key an entry written under another key reads as absent. */
export function readCache(root: string, name: string, key = ''): string | undefined {
  // A stranger's commit could bring caches of its own.
  if (!isTrusted()) return undefined;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(join(root, CACHE_FOLDER, `${name}.cache`), 'r');
    const start = Buffer.alloc(DIGEST_BYTES);
    readSync(descriptor, start);
    if (start.toString() !== digestOf(BUILD + key)) return undefined;
    const rest = readFileSync(descriptor);
    const body = rest.subarray(DIGEST_BYTES);
    return rest.toString('latin1', 0, DIGEST_BYTES) === digestOf(body)
      ? body.toString()
      : undefined;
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
  text: string,
  warnings: string[],
  key = '',
): void {
  if (!isTrusted()) return;
  try {
    const path = join(makeCacheFolder(root), `${name}.cache`);
    const bytes = Buffer.allocUnsafe(2 * DIGEST_BYTES + Buffer.byteLength(text));
    const body = bytes.subarray(2 * DIGEST_BYTES);
    body.write(text);
    bytes.write(digestOf(BUILD + key) + digestOf(body));
    writeAtomically(path, bytes);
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

export function digestOf(content: string | Buffer): string {
  return hash('sha1', content, 'base64');
}

/** Removes what killed runs left half written. */
export function removeLeftovers({ root, temporary }: { root: string; temporary: string[] }): void {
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
  if (!existsSync(gitignore) && !isIgnoredForNx(root)) writeAtomically(gitignore, '/*\n');
  return folder;
}

/** A new ignore file stops Nx's daemon, and is not needed where `ctx init` has run. */
function isIgnoredForNx(root: string): boolean {
  const list = existsSync(join(root, 'nx.json')) && contentAt(join(root, '.gitignore'), 'EISDIR');
  return IGNORES_CACHES.test(list ? list.toString() : '');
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
