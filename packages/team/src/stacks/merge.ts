/** Decides what a sync does to each file of a stack. It writes nothing, and drops no line that was written here. */

import { isVersion, withLineEnds, withOurSide } from '@ctxgraph/knowledge';
import { InputError, sortedUnique } from '@ctxgraph/workspace';
import { isConflicted } from './local-copy';
import { mergeText } from './merge-text';

export interface Sides {
  /** The id of the version last taken. */
  taken: Map<string, string>;
  local: Map<string, Buffer>;
  /** The id of upstream's version. */
  upstream: Map<string, string>;
  renames: Map<string, string>;
  /** `undefined` for a version that is lost. */
  content: (id: string) => Buffer | undefined;
  /** The passages of the stack's own text that look like conflicts. */
  quoted?: string[];
}

export interface Step {
  path: string;
  /** In words, for the user. */
  outcome: string;
  /** `null` to delete the file; `undefined` to leave it. */
  write?: Buffer | null;
  isConflict?: boolean;
  /** Upstream's version is not taken yet. */
  isPostponed?: boolean;
  /** Of a deletion: the file that gets its lines. */
  movedTo?: string;
}

/** One file's three versions. `from` is its path here, which is another if upstream renamed it. */
interface Versions {
  path: string;
  from: string;
  base: string | undefined;
  ours: Buffer | undefined;
  theirs: string | undefined;
}

/** @returns the steps, with all deletions last, and the versions that count as taken once they are done. */
export function mergeStack(sides: Sides): { steps: Step[]; taken: Map<string, string> } {
  const { taken, local, upstream } = sides;
  const origins = originsOf(sides);
  const moved = new Map([...origins].map(([to, from]) => [from, to]));
  const next = new Map(upstream);
  const steps = sortedUnique([...taken.keys(), ...local.keys(), ...upstream.keys()])
    .filter((path) => !moved.has(path))
    .flatMap((path) => {
      const versions = versionsOf(sides, path, origins.get(path));
      const step = decide(sides, versions);
      if (step?.isPostponed) {
        if (versions.base === undefined) next.delete(path);
        else next.set(path, versions.base);
      }
      return step ?? [];
    });
  const deletions = [
    ...steps.filter(({ write }) => write === null),
    ...[...moved]
      .filter(([path]) => local.has(path))
      .map(([path, movedTo]): Step => ({ path, outcome: '', write: null, movedTo })),
  ];
  return { steps: [...steps.filter(({ write }) => write !== null), ...deletions], taken: next };
}

/**
 * The old path of each renamed file whose edits follow it, by its new path. The move may be done or
 * half done already, by a person or by a sync whose lock was lost.
 */
function originsOf(sides: Sides): Map<string, string> {
  const { taken, local, upstream, renames, quoted } = sides;
  const moves = [...renames].filter(([from, to]) => {
    if (!taken.has(from) || upstream.has(from) || !upstream.has(to) || taken.has(to)) return false;
    const there = local.get(to);
    if (!local.has(from)) return there !== undefined;
    if (isConflicted(local.get(from), quoted)) return false;
    return !there || isSameText(there, decide(sides, versionsOf(sides, to, from))?.write);
  });
  return new Map(moves.map(([from, to]) => [to, from]));
}

function versionsOf({ taken, local, upstream }: Sides, path: string, origin = path): Versions {
  const from = local.has(origin) ? origin : path;
  return { path, from, base: taken.get(origin), ours: local.get(from), theirs: upstream.get(path) };
}

function decide({ content, quoted }: Sides, versions: Versions): Step | undefined {
  const { path, from, base, ours, theirs } = versions;
  const postpone = (outcome: string): Step => ({
    path,
    outcome,
    isConflict: true,
    isPostponed: true,
  });
  const theirContent = (id: string): Buffer => {
    const found = content(id);
    if (!found) throw new InputError(`Its version of ${path} cannot be read.`);
    return found;
  };
  const merge = (text: Buffer, id: string): ReturnType<typeof mergeText> =>
    mergeText(text, base === undefined ? undefined : content(base), theirContent(id));
  const isUnchangedUpstream = base === theirs && from === path;

  if (isVersion(ours, base, content)) {
    if (isUnchangedUpstream) return undefined;
    if (theirs === undefined) return { path, outcome: 'deleted', write: null };
    const outcome =
      from !== path ? `renamed from ${from}` : base === undefined ? 'added' : 'updated';
    return { path, outcome, write: theirContent(theirs) };
  }
  if (from === path && isVersion(ours, theirs, content))
    return { path, outcome: 'your edit is upstream now' };
  if (ours && isConflicted(ours, quoted)) {
    // Marks that this very merge gives mean that upstream's version is in the file already.
    const unmarked = Buffer.from(withOurSide(ours.toString('latin1'), quoted), 'latin1');
    return !isUnchangedUpstream &&
      theirs !== undefined &&
      isSameText(ours, merge(unmarked, theirs)?.content)
      ? { path, outcome: 'has a conflict', isConflict: true }
      : postpone('still has a conflict');
  }
  if (isUnchangedUpstream) return undefined;
  if (!ours) return { path, outcome: 'changed upstream, and stays deleted here' };
  if (theirs === undefined) return { path, outcome: 'deleted upstream, and kept for your edits' };

  const merged = merge(ours, theirs);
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
}

function isSameText(one: Buffer, other: Buffer | null | undefined): boolean {
  return !!other && withLineEnds(one, '\n').equals(withLineEnds(other, '\n'));
}
