/** What `--fix` does: it replaces single mentions, and leaves every other byte as it is. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { at, groupBy, writeAtomically } from '@ctxgraph/workspace';
import type { Finding, Rewrite } from './finding';

export function rewriteAt(
  { text }: { text: string },
  { line, column }: { line: number; column: number },
  from: string,
  to: string,
): Rewrite {
  return {
    line,
    skip:
      at(text.split('\n'), line - 1)
        .slice(0, column)
        .split(from).length - 1,
    from,
    to,
  };
}

/** @returns a line for each mention that was rewritten. */
export function applyRewrites(root: string, findings: Finding[]): string[] {
  const mendable = findings.filter(({ rewrites = [] }) => rewrites.length > 0);
  return [...groupBy(mendable, ({ file }) => file)].flatMap(([file, own]) => {
    const rewrites = own.flatMap((finding) => finding.rewrites ?? []);
    const absolute = join(root, file);
    writeAtomically(absolute, rewritten(readFileSync(absolute), rewrites));
    return rewrites.map(({ line, from, to }) => `fixed ${file}:${line}: ${from} is now ${to}`);
  });
}

function rewritten(bytes: Buffer, rewrites: Rewrite[]): Buffer {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'feff') return rewritten(Buffer.from(bytes).swap16(), rewrites).swap16();
  // Latin-1 maps each byte to itself, so it carries UTF-8 and legacy code pages alike.
  const encoding = mark === 'fffe' ? 'utf16le' : 'latin1';
  const spelled = (text: string): string =>
    encoding === 'latin1' ? Buffer.from(text).toString('latin1') : text;

  const lines = bytes.toString(encoding).split(/(?<=\n|\r(?!\n))/);
  for (const [line, own] of groupBy(rewrites, (rewrite) => rewrite.line)) {
    const text = at(lines, line - 1);
    const places = own.map(({ skip, from, to }) => ({
      start: text.split(spelled(from), skip + 1).join(spelled(from)).length,
      from: spelled(from),
      to: spelled(to),
    }));
    lines[line - 1] = places
      .sort((a, b) => b.start - a.start)
      .reduce(
        (result, { start, from, to }) =>
          result.startsWith(from, start)
            ? result.slice(0, start) + to + result.slice(start + from.length)
            : result,
        text,
      );
  }
  return Buffer.from(lines.join(''), encoding);
}
