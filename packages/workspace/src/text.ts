import { isUtf8 } from 'node:buffer';
import { lstatSync, readFileSync } from 'node:fs';
import { hasCode, InputError } from './errors';
import { onDisk, realPathOf } from './links';
import { isReadable, isTrusted } from './trust';

/** A file that `--untrusted` keeps us from reading. */
class OutsideError extends InputError {
  readonly code = 'EOUTSIDE';
}

/** The one place that reads a workspace's files, so that links and `--untrusted` hold for all. */
export function readBytes(absolute: string): Buffer {
  if (isTrusted()) return readFileSync(onDisk(absolute));
  const real = realPathOf(absolute);
  if (isReadable(real)) return readFileSync(real);
  throw new OutsideError(
    `${absolute} leads out of the workspace or to a secret, so it is not read with --untrusted.`,
  );
}

export function readText(absolute: string): string {
  return decodeText(readBytes(absolute));
}

/** @param absent the codes of further errors that count as there being no file. */
export function contentAt(absolute: string, ...absent: string[]): Buffer | undefined {
  try {
    return readBytes(absolute);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EOUTSIDE', ...absent)) return undefined;
    throw error;
  }
}

/**
 * A test of a file's text, for the search that finds the workspace. Until that ends, a stranger's
 * link cannot be told to stay inside it, so none is followed.
 */
export function fileMatches(absolute: string, pattern: RegExp): boolean {
  try {
    if (!isTrusted() && !lstatSync(absolute).isFile()) return false;
    return pattern.test(decodeText(readFileSync(onDisk(absolute))));
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'EACCES')) return false;
    throw error;
  }
}

/** Text as editors save it: UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.toString('utf8', hasMark ? 3 : 0);
}

/** A warning for text in a legacy code page. Which one cannot be told, so we do not guess. */
export function encodingWarning(path: string, bytes: Buffer): string | undefined {
  if (isUtf8(bytes) || /^(fffe|feff)/.test(bytes.toString('hex', 0, 2))) return undefined;
  return `${path} is not saved as UTF-8, so its sentences with other than ASCII letters are left out.`;
}
