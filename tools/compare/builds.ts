/** Holds two builds against each other on a checkout, byte for byte. It works in copies of it. */

import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createPatch } from 'diff';
import { transcriptOf, type Transcript } from './transcript';

const SHOWN_LINES = 30;

export interface Comparison {
  outputs: number;
  /** The start of a diff for each output that differs. */
  differences: string[];
}

/** @param builds the paths of two `ctx.js`. */
export async function compareBuilds(
  builds: [string, string],
  checkout: string,
  asked: number,
): Promise<Comparison> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'ctx-builds-')));
  const transcribe = (ctx: string, side: string): Promise<Transcript> => {
    // A project without a name goes by that of its folder.
    const copy = join(scratch, side, basename(checkout));
    cpSync(checkout, copy, { recursive: true, verbatimSymlinks: true });
    return transcriptOf(ctx, copy, asked);
  };
  try {
    const [before, after] = await Promise.all([
      transcribe(builds[0], 'a'),
      transcribe(builds[1], 'b'),
    ]);
    const steps = [...new Set([...before.keys(), ...after.keys()])];
    return {
      outputs: steps.length,
      differences: steps
        .filter((step) => before.get(step) !== after.get(step))
        .map((step) => diffOf(step, before.get(step), after.get(step))),
    };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** From the first line that differs, since a diff of two whole graphs would take minutes. */
function diffOf(step: string, before = '', after = ''): string {
  const [old, now] = [before.split('\n'), after.split('\n')];
  const first = old.findIndex((line, index) => line !== now[index]);
  const start = Math.max(0, (first < 0 ? old.length : first) - 3);
  const part = (lines: string[]): string =>
    `${lines.slice(start, start + SHOWN_LINES).join('\n')}\n`;
  const hunks = createPatch(step, part(old), part(now)).split('\n').slice(4);
  return [`${step}, from line ${start + 1}`, ...hunks].join('\n');
}
