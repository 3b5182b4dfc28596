/** The lock names each version of a stack's file by git's id for it. */

import { hash } from 'node:crypto';

/**
 * Whether some content is git's object of that id, but for line ends, which a checkout may change.
 * @param contentOf the object itself, without which one that mixes its line ends is only known unchanged.
 */
export function isVersion(
  content: Buffer | undefined,
  id: string | undefined,
  contentOf?: (id: string) => Buffer | undefined,
): boolean {
  if (!content || id === undefined) return !content && id === undefined;
  const hasId = (bytes: Buffer): boolean =>
    hash(
      id.length > 40 ? 'sha256' : 'sha1',
      Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]),
    ) === id;
  if (hasId(content)) return true;
  const plain = withLineEnds(content, '\n');
  if (hasId(plain) || hasId(withLineEnds(content, '\r\n'))) return true;
  const version = contentOf?.(id);
  return version !== undefined && withLineEnds(version, '\n').equals(plain);
}

/** What is no text stays as it is. */
export function withLineEnds(content: Buffer, end: '\n' | '\r\n'): Buffer {
  return content.includes(0)
    ? content
    : Buffer.from(content.toString('latin1').replace(/\r?\n/g, end), 'latin1');
}
