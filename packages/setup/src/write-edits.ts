/** Carries edits out on disk, all or none, and says what happened to each file. */

import { lstatSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, foldersUp, hasCode, printable } from '@ctxgraph/workspace';
import type { Edit, Edits } from './edits';
import { RECORD_FILE } from './record';
import { hasSection } from './sections';
import { Transaction } from './transaction';

export function writeEdits(edits: Edits, dryRun: boolean): string[] {
  const results = edits.results();
  if (!dryRun) {
    const changes = results.filter(({ status }) => status !== 'already fine');
    new Transaction(edits.root).write(
      changes
        .toSorted((a, b) => turnOf(a) - turnOf(b))
        .map(({ real, status, before, content, mode }) => ({
          path: real,
          before: before === undefined ? undefined : Buffer.from(before),
          after: status === 'removed' ? undefined : Buffer.from(content),
          mode,
        })),
    );
    for (const { real, status } of changes) if (status === 'removed') prune(edits.root, real);
  }
  return results.map((edit) => describeEdit(edit, dryRun));
}

/** One line: what happens to a file, and why. */
export function describeEdit({ path, status, reasons }: Edit, dryRun = false): string {
  if (status === 'already fine') return `${status}: ${printable(path)}`;
  const why = reasons.length > 0 ? ` (so that ${reasons.join('; ')})` : '';
  return `${dryRun ? 'would be ' : ''}${status}: ${printable(path)}${why}`;
}

/** The record is written first and removed last, so that the run after a kill still finds it. */
function turnOf({ path, content }: Edit): number {
  if (path !== RECORD_FILE) return 0;
  return hasSection(content) ? -1 : 1;
}

/** A folder such as `.claude` goes with its last file. */
function prune(root: string, path: string): void {
  const isMade = (folder: string): boolean =>
    /(^|\/)\.(?!husky$|git$)\w+(\/skills(\/.*)?)?$|^\.github\/hooks$/.test(folder);
  for (const folder of foldersUp(folderOf(path))) {
    const absolute = join(root, folder);
    const isFolder = lstatSync(absolute, { throwIfNoEntry: false })?.isDirectory();
    if (!isMade(folder) || !isFolder || readdirSync(absolute).length > 0) return;
    try {
      rmdirSync(absolute);
    } catch (error) {
      // An empty folder that cannot be removed does no harm.
      if (hasCode(error, 'EACCES', 'EPERM', 'EBUSY')) return;
      throw error;
    }
  }
}
