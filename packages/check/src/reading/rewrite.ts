/** What `--fix` does: it replaces single mentions, and leaves every other byte as it is. */

import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import {
  at,
  contentAt,
  decodeText,
  digestOf,
  groupBy,
  printable,
  writeAtomically,
} from '@ctxgraph/workspace';
import type { Finding, Rewrite } from './finding';

export interface Place {
  line: number;
  column: number;
}

/** @param to `undefined` if the new name cannot be written there, which gives no rewrite. */
export function rewritesAt(
  { text }: { text: string },
  { line, column }: Place,
  from: string,
  to: string | undefined,
): Rewrite[] {
  if (to === undefined) return [];
  const before = at(text.split('\n'), line - 1).slice(0, column);
  return [{ line, skip: before.split(from).length - 1, from, to, source: digestOf(text) }];
}

/** @returns a line for each mention that was rewritten, and for each file or mention that was left. */
export function applyRewrites(root: string, findings: Finding[]): string[] {
  const mendable = findings.filter(({ rewrites = [] }) => rewrites.length > 0);
  return [...groupBy(mendable, ({ file }) => file)].flatMap(([file, own]) =>
    rewriteFile(root, file, agreed(own.flatMap(({ rewrites = [] }) => rewrites))).map(printable),
  );
}

/** One rewrite for each place, and none where two findings would write different things. */
function agreed(rewrites: Rewrite[]): Rewrite[] {
  const places = groupBy(rewrites, ({ line, skip, from }) => `${line} ${skip} ${from}`);
  return [...places.values()]
    .filter((same) => same.every(({ to }) => to === at(same, 0).to))
    .map((same) => at(same, 0));
}

function rewriteFile(root: string, file: string, rewrites: Rewrite[]): string[] {
  const absolute = join(root, file);
  const changed = `left ${file}: it changed while it was checked. Run "ctx check --fix" again.`;
  const bytes = contentAt(absolute);
  const digest = bytes && digestOf(decodeText(bytes).replace(/\r\n?/g, '\n'));
  if (!bytes || rewrites.some(({ source }) => source !== digest)) return [changed];

  const isUtf16 = /^(fffe|feff)/.test(bytes.toString('hex', 0, 2));
  // Which legacy code page a file has cannot be told, so only ASCII is sure to fit.
  const fitting = rewrites.filter(({ from, to }) =>
    isUtf16 ? bytes.length % 2 === 0 : isUtf8(bytes) || /^[ -~]*$/.test(from + to),
  );
  const isUnchanged = (): boolean => contentAt(absolute)?.equals(bytes) === true;
  if (fitting.length > 0 && !writeAtomically(absolute, rewritten(bytes, fitting), isUnchanged))
    return [changed];
  return rewrites.map((rewrite) => {
    const { line, from, to } = rewrite;
    return fitting.includes(rewrite)
      ? `fixed ${file}:${line}: ${from} is now ${to}`
      : `left ${file}:${line}: ${to} may not fit the file's encoding. Save it as UTF-8.`;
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
