/** Whether a branch has all of a lane's work. Patch ids ignore whitespace, so contents are compared. */

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  at,
  digestOf,
  fields,
  git,
  gitWith,
  memo,
  temporaryFolder,
  tryGit,
} from '@ctxgraph/workspace';
import { linesOf } from './checkout';

/** A file in one commit. Both fields are zeros where there is none. */
interface Version {
  mode: string;
  id: string;
}

interface Change {
  path: string;
  from: Version;
  to: Version;
}

/** What merging a change into a file would do: nothing, as it is there; add it; or fail. */
type Outcome = 'held' | 'lacking' | 'conflict';

/** Also after a rebase or a squash, whatever the branch has changed since. */
export function isMerged(root: string, tip: string, branch: string): boolean {
  const into = tryGit(root, 'rev-parse', '--verify', `${branch}^{commit}`);
  const fork = into && tryGit(root, 'merge-base', into, tip);
  if (!into || !fork) return false;
  if (fork === tip) return true;

  const own = linesOf(git(root, 'rev-list', '--no-merges', `${into}..${tip}`));
  const steps = changesIn(diffsOf(root, own, '-z'));
  const net = changesBetween(root, fork, tip);
  const later = commitsTouching(root, `${tip}..${into}`, [...steps, ...net]);
  if (git(root, 'rev-list', '--merges', `${into}..${tip}`).length === 0) {
    const picked = new Set(patchesOf(root, later));
    if (patchesOf(root, own).every((patch) => picked.has(patch))) return true;
  }

  const outcomes = new Map<string, Outcome>();
  const outcomeOf = (from: Version, to: Version, theirs: Version): Outcome =>
    memo(outcomes, JSON.stringify([from, to, theirs]), () => merge(root, from, to, theirs));
  const holdsAll = (commit: string): boolean => {
    const differing = new Map(changesBetween(root, tip, commit).map((each) => [each.path, each]));
    const outcomeAt = (path: string, earlier: Version): Outcome => {
      const difference = differing.get(path);
      return difference ? outcomeOf(earlier, difference.from, difference.to) : 'held';
    };
    return (
      net.every(({ path, from }) => outcomeAt(path, from) === 'held') &&
      // A commit that undoes part of a squashed one leaves no trace in the net change.
      steps.every(({ path, to }) => outcomeAt(path, to) !== 'lacking')
    );
  };
  return holdsAll(into) || (net.length > 0 && later.some(holdsAll));
}

/** Oldest first. */
function commitsTouching(root: string, range: string, changes: Change[]): string[] {
  // Git reads one path from each line.
  const paths = new Set(changes.map(({ path }) => path).filter((path) => !path.includes('\n')));
  const input = [range, '--', ...[...paths].map((path) => `:(top,literal)${path}`), ''].join('\n');
  return linesOf(gitWith(root, ['rev-list', '--full-history', '--reverse', '--stdin'], { input }));
}

function diffsOf(root: string, commits: string[], ...format: string[]): Buffer {
  const args = ['diff-tree', '-r', '--root', '--ignore-submodules=none', '--stdin', ...format];
  return gitWith(root, args, { input: commits.map((commit) => `${commit}\n`).join('') });
}

/** A digest of each commit's patch, exact but for where its hunks stand. */
function patchesOf(root: string, commits: string[]): string[] {
  return diffsOf(root, commits, '--patch', '--binary')
    .toString('latin1')
    .split(/(?<=^|\n)[\da-f]{40,64}\n/)
    .filter(Boolean)
    .map((patch) => digestOf(patch.replace(/(?<=\n)(index|@@) [^\n]*/g, '')));
}

function changesBetween(root: string, from: string, to: string): Change[] {
  return changesIn(git(root, 'diff-tree', '-r', '-z', '--ignore-submodules=none', from, to));
}

function changesIn(raw: Buffer): Change[] {
  const all = fields(raw);
  const changes: Change[] = [];
  for (let index = 0; index < all.length; index++) {
    if (!at(all, index).startsWith(':')) continue;
    const words = at(all, index).slice(1).split(' ');
    changes.push({
      path: at(all, ++index),
      from: { mode: at(words, 0), id: at(words, 2) },
      to: { mode: at(words, 1), id: at(words, 3) },
    });
  }
  return changes;
}

function merge(root: string, from: Version, to: Version, theirs: Version): Outcome {
  if (from.mode !== to.mode && theirs.mode !== to.mode) return 'lacking';
  if (from.id === to.id || theirs.id === to.id) return 'held';
  if (theirs.id === from.id) return 'lacking';
  const versions = [theirs, from, to];
  if (!versions.every(({ mode }) => mode.startsWith('100'))) return 'conflict';

  const folder = temporaryFolder('merge');
  try {
    const contents = versions.map(({ id }) => git(root, 'cat-file', 'blob', id));
    const files = contents.map((content, index) => {
      writeFileSync(join(folder, String(index)), content);
      return join(folder, String(index));
    });
    if (tryGit(root, 'merge-file', '--quiet', ...files) === undefined) return 'conflict';
    return readFileSync(at(files, 0)).equals(at(contents, 0)) ? 'held' : 'lacking';
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
