import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { hasCode } from './errors';

export function readText(absolute: string): string {
  return decodeText(readFileSync(absolute));
}

/** @param absent the codes of further errors that count as there being no file. */
export function contentAt(absolute: string, ...absent: string[]): Buffer | undefined {
  try {
    return readFileSync(absolute);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', ...absent)) return undefined;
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

/** With control characters escaped as in JSON, so that a name stays on its line and steers no terminal. */
export function printable(name: string): string {
  return name.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
