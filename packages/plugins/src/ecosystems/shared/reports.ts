/** What the readers of tools' test reports share. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { verdictOfAll, type Status, type Verdict } from '@ctxgraph/model';
import { readText, statAt } from '@ctxgraph/workspace';

export interface Case {
  name: string;
  status: Status;
}

export function verdictOfCases(cases: Pick<Case, 'status'>[]): Verdict {
  return verdictOfAll(cases.map(({ status }) => status));
}

/** The verdict of a tool's summaries, which is unknown if it printed none. */
export function verdictOfCounts(summaries: Record<Status, number>[]): Verdict {
  if (summaries.length === 0) return 'unknown';
  const statuses = ['failed', 'passed', 'skipped'] as const;
  return statuses.find((status) => summaries.some((each) => each[status] > 0)) ?? 'absent';
}

/** The sum of the numbers that a global pattern's first group finds. */
export function sumOf(text: string, pattern: RegExp): number {
  return [...text.matchAll(pattern)].reduce((sum, [, number]) => sum + Number(number), 0);
}

/** The first group of each match. */
export function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].flatMap(([, group]) => group ?? []);
}

/** The files below a folder that a tool writes, as absolute paths. */
export function writtenBelow(folder: string): string[] {
  if (!statAt(folder)?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? writtenBelow(join(folder, entry.name)) : join(folder, entry.name),
  );
}

/** The texts of the reports with an extension below a folder, less those written before a time. */
export function reportsIn(folder: string, extension: string, since = 0): string[] {
  return writtenBelow(folder)
    .filter((path) => path.endsWith(extension) && (statAt(path)?.mtimeMs ?? -1) >= since)
    .map((path) => readText(path));
}
