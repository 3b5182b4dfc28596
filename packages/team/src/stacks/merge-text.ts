/** Merges the lines of one file, whatever their ends. */

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { conflictsIn, withLineEnds } from '@ctxgraph/knowledge';
import { append, at, InputError, temporaryFolder, tryGit } from '@ctxgraph/workspace';

export interface Merged {
  content: Buffer;
  isConflict: boolean;
}

const MARK_SIZE = 7;
/** Git labels the marks with the names of the files, and by these we know our own. */
const NAMES = ['here', 'base', 'upstream'];

/**
 * Without a base, all that differs is a conflict.
 * @returns `undefined` if they are no text.
 */
export function mergeText(
  ours: Buffer,
  base: Buffer | undefined,
  theirs: Buffer,
): Merged | undefined {
  const sides = [ours, base ?? Buffer.alloc(0), theirs];
  if (sides.some((side) => side.includes(0))) return undefined;
  let merged = mergeFiles(sides, MARK_SIZE);
  const marked = conflictsIn(merged.content.toString('latin1'));
  if (merged.isConflict && marked.length === 0) throw new InputError('git could not merge a file.');
  if (merged.isConflict && marked.some(({ isAmbiguous }) => isAmbiguous)) {
    const runs = merged.content.toString('latin1').match(/^[<=>]+/gm) ?? [];
    merged = mergeFiles(sides, runs.reduce((most, run) => Math.max(most, run.length), 0) + 3);
  }
  return { ...merged, content: withLineEndsOf(ours, merged.content) };
}

function mergeFiles(sides: Buffer[], markSize: number): Merged {
  const scratch = temporaryFolder('merge');
  try {
    sides.forEach((side, index) => {
      writeFileSync(join(scratch, at(NAMES, index)), withLineEnds(side, '\n'));
    });
    const args = ['merge-file', '--quiet', `--marker-size=${markSize}`, ...NAMES];
    // It exits with the number of conflicts, which it marks in the first file.
    const isConflict = tryGit(scratch, '-c', 'merge.conflictStyle=merge', ...args) === undefined;
    return { content: readFileSync(join(scratch, at(NAMES, 0))), isConflict };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Each line that the model has too ends as it does there, and a new one as most of the model's do. */
export function withLineEndsOf(model: Buffer, content: Buffer): Buffer {
  if (model.includes(0) || content.includes(0)) return content;
  const linesOf = (text: Buffer): string[] => text.toString('latin1').split(/(?<=\n)/);
  const bare = (line: string): string => line.replace(/\r?\n$/, '');
  const ended = linesOf(model).filter((line) => line.endsWith('\n'));
  const usual =
    ended.filter((line) => line.endsWith('\r\n')).length * 2 > ended.length ? '\r\n' : '\n';
  const known = new Map<string, string[]>();
  for (const line of ended.toReversed()) append(known, bare(line), line);
  const lines = linesOf(content).map((line) =>
    line.endsWith('\n') ? (known.get(bare(line))?.pop() ?? bare(line) + usual) : line,
  );
  return Buffer.from(lines.join(''), 'latin1');
}
