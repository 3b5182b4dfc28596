/** Decides what a sync does to each file of a stack. It writes nothing, and drops no line that was written here. */

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { at, InputError, sortedUnique, tryGit } from '@ctxgraph/workspace';
import { isConflicted, isVersion, withLineEnds } from './local-copy';

export interface Sides {
  /** The id of the version last taken. */
  taken: Map<string, string>;
  local: Map<string, Buffer>;
  /** The id of upstream's version. */
  upstream: Map<string, string>;
  renames: Map<string, string>;
  /** `undefined` for a version that is lost. */
  content: (id: string) => Buffer | undefined;
}

export interface Step {
  path: string;
  /** In words, for the user. */
  outcome: string;
  /** `null` to delete the file; `undefined` to leave it. */
  write?: Buffer | null;
  isConflict?: boolean;
}

/** @returns the steps, with all deletions last, and the versions that count as taken once they are done. */
export function mergeStack({ taken, local, upstream, renames, content }: Sides): {
  steps: Step[];
  taken: Map<string, string>;
} {
  const next = new Map(upstream);
  // An edit follows its file to a new name, unless something is in the way.
  const moves = [...renames].filter(
    ([from, to]) =>
      local.has(from) &&
      !upstream.has(from) &&
      upstream.has(to) &&
      !local.has(to) &&
      !taken.has(to) &&
      !isConflicted(local.get(from)),
  );
  const origins = new Map(moves.map(([from, to]) => [to, from]));
  const moved = new Set(origins.values());

  const decide = (path: string): Step | undefined => {
    const from = origins.get(path) ?? path;
    const [base, ours, theirs] = [taken.get(from), local.get(from), upstream.get(path)];
    const postpone = (outcome: string): Step => {
      if (base === undefined) next.delete(path);
      else next.set(path, base);
      return { path, outcome, isConflict: true };
    };
    const theirContent = (id: string): Buffer => {
      const found = content(id);
      if (!found) throw new InputError(`Its version of ${path} cannot be read.`);
      return found;
    };

    if (isVersion(ours, base))
      return base === theirs && from === path
        ? undefined
        : theirs === undefined
          ? { path, outcome: 'deleted', write: null }
          : {
              path,
              outcome:
                from !== path ? `renamed from ${from}` : base === undefined ? 'added' : 'updated',
              write: theirContent(theirs),
            };
    if (isVersion(ours, theirs) && from === path)
      return base === theirs ? undefined : { path, outcome: 'your edit is upstream now' };
    if (isConflicted(ours)) return postpone('still has a conflict');
    if (base === theirs && from === path) return undefined;
    if (!ours) return { path, outcome: 'changed upstream, and stays deleted here' };
    if (theirs === undefined) return { path, outcome: 'deleted upstream, and kept for your edits' };

    const merged = mergeText(
      ours,
      base === undefined ? undefined : content(base),
      theirContent(theirs),
    );
    if (!merged)
      return from === path
        ? postpone(
            'changed on both sides and is no text; yours is kept, and restoring it takes theirs',
          )
        : { path, outcome: `renamed from ${from}; yours is kept`, write: ours };
    const renamed = from === path ? '' : `renamed from ${from}, and `;
    return {
      path,
      outcome: renamed + (merged.isConflict ? 'has a conflict' : 'merged with your edits'),
      write: merged.content,
      isConflict: merged.isConflict,
    };
  };

  const steps = sortedUnique([...taken.keys(), ...local.keys(), ...upstream.keys()])
    .filter((path) => !moved.has(path))
    .flatMap((path) => decide(path) ?? []);
  const deletions = [
    ...steps.filter(({ write }) => write === null),
    ...[...moved].map((path): Step => ({ path, outcome: '', write: null })),
  ];
  return { steps: [...steps.filter(({ write }) => write !== null), ...deletions], taken: next };
}

/**
 * Without a base, all that differs is a conflict.
 * @returns `undefined` if they are no text.
 */
export function mergeText(
  ours: Buffer,
  base: Buffer | undefined,
  theirs: Buffer,
): { content: Buffer; isConflict: boolean } | undefined {
  const sides = [ours, base ?? Buffer.alloc(0), theirs];
  if (sides.some((side) => side.includes(0))) return undefined;
  const scratch = mkdtempSync(join(tmpdir(), 'ctx-merge-'));
  try {
    const names = ['here', 'base', 'upstream'];
    sides.forEach((side, index) => {
      writeFileSync(join(scratch, at(names, index)), withLineEnds(side, '\n'));
    });
    // It exits with the number of conflicts, which it marks in the first file.
    const isConflict =
      tryGit(scratch, '-c', 'merge.conflictStyle=merge', 'merge-file', '--quiet', ...names) ===
      undefined;
    const merged = readFileSync(join(scratch, 'here'));
    if (isConflict && !isConflicted(merged)) throw new InputError('git could not merge a file.');
    return { content: ours.includes('\r\n') ? withLineEnds(merged, '\r\n') : merged, isConflict };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
