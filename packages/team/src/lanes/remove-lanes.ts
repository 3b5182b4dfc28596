/** Removes lanes, after putting aside whatever could not be got back. */

import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readLanes, type Lane } from '@ctxgraph/ask';
import { capped, count } from '@ctxgraph/documents';
import {
  didYouMean,
  git,
  hasCode,
  InputError,
  noteChange,
  printable,
  tryGit,
} from '@ctxgraph/workspace';
import { gitIn } from './checkout';
import { asUnfinished, isBusy, removeIfEmpty, updateLanes } from './lane-list';
import { planRemoval, type Removal } from './plan-removal';

/**
 * Removes none if one of them is unknown or holds work.
 * @returns lines for the user, each as soon as it is true.
 */
export async function* removeLanes(root: string, names: string[]): AsyncGenerator<string> {
  const listed = readLanes(root);
  const removals = [...new Set(names)].map((name) => planRemoval(root, idleLane(listed, name)));
  for (const planned of removals) {
    const { lane, folder } = planned;
    // An agent may have written more while the other lanes were dealt with.
    const removal = removals.length > 1 ? planRemoval(root, lane) : planned;
    await updateLanes(root, (lanes) => {
      const current = idleLane(lanes, lane.name);
      return lanes.map((each) => (each === current ? asUnfinished(each) : each));
    });
    yield* keepCommits(root, removal);
    yield* keepFiles(removal);
    removeWorktree(root, removal);
    removeBranch(root, removal);
    await updateLanes(root, (lanes) => lanes.filter(({ name }) => name !== lane.name));
    removeIfEmpty(dirname(folder));
    const isLeft = existsSync(folder);
    if (isLeft)
      yield `Left ${folder}, which is no worktree of this repository. Delete it if you need nothing in it.`;
    const parts = [
      ...(removal.worktree && !isLeft ? ['worktree'] : []),
      ...(removal.tip === undefined ? [] : ['branch']),
    ];
    yield `Removed the lane ${lane.name}${parts.length > 0 ? `, with its ${parts.join(' and ')}` : ''}.`;
  }
}

function idleLane(lanes: Lane[], name: string): Lane {
  const lane = lanes.find((each) => each.name === name);
  if (!lane) {
    const names = lanes.map((each) => each.name);
    throw new InputError(`There is no lane "${name}".${didYouMean(name, names)}`);
  }
  if (isBusy(lane))
    throw new InputError(
      `Process ${String(lane.unfinished?.pid)} is adding or removing the lane ${name}. Wait until it ends.`,
    );
  return lane;
}

/** A ref is named after its commit, so it never replaces one of an earlier lane of that name. */
function* keepCommits(
  root: string,
  { lane, tip, loose, looseInModules }: Removal,
): Generator<string> {
  const refOf = (commit: string): string =>
    `refs/ctx/removed-lanes/${lane.name}/${commit.slice(0, 12)}`;
  const keep = (commit: string): string => {
    git(root, 'update-ref', refOf(commit), commit);
    noteChange(`the ref ${refOf(commit)}`);
    return refOf(commit);
  };
  if (tip !== undefined) yield `Kept the tip of ${lane.branch} as ${keep(tip)}.`;
  if (loose.length > 0)
    yield `Kept what the lane had amended, reset or left on no branch as ${capped(loose.map(keep), 3)}.`;
  for (const { commit, from, to } of looseInModules) {
    gitIn(to, [
      ...['-c', 'protocol.file.allow=always', '-c', 'protocol.version=2'],
      ...['fetch', '--quiet', '--no-tags', '--no-recurse-submodules'],
      ...[from.gitFolder, `${commit}:${refOf(commit)}`],
    ]);
    const where = printable(to.top ?? to.gitFolder);
    noteChange(`the ref ${refOf(commit)} in ${where}`);
    yield `Kept a submodule's commit that was on no branch as ${refOf(commit)} in ${where}.`;
  }
}

/** No lane's name starts with a dot, so the folder is never in a lane's way. */
function* keepFiles({ lane, folder, files }: Removal): Generator<string> {
  if (files.length === 0) return;
  const first = join(dirname(folder), '.removed', lane.name);
  let store = first;
  for (let number = 2; existsSync(store); number++) store = `${first}.${number}`;
  noteChange(store);
  for (const path of files) {
    const [from, to] = [join(folder, path), join(store, path)];
    mkdirSync(dirname(to), { recursive: true });
    try {
      renameSync(from, to);
    } catch (error) {
      if (!hasCode(error, 'EXDEV')) throw error;
      cpSync(from, to, { preserveTimestamps: true });
    }
  }
  yield `Moved ${count(files.length, 'ignored file')} to ${store}: ${capped(files, 3, printable)}. Delete that folder if you need none.`;
}

/** Takes this worktree's entry alone: `git worktree prune` would take all whose folders are away. */
export function removeWorktree(root: string, { lane, folder, worktree }: Removal): void {
  if (worktree) noteChange(`the worktree ${folder}`);
  if (worktree?.top !== undefined) deleteFiles(root, lane, folder);
  else if (worktree) {
    rmSync(worktree.gitFolder, { recursive: true });
    removeIfEmpty(dirname(worktree.gitFolder));
    if (existsSync(folder) && readdirSync(folder).join() === '.git') rmSync(join(folder, '.git'));
  }
  removeIfEmpty(folder);
}

function deleteFiles(root: string, { name }: Lane, folder: string): void {
  try {
    // The plan has looked further than git does, which would refuse any submodule and its own lock.
    git(root, 'worktree', 'remove', '--force', '--force', folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `The worktree of the lane ${name} could not be deleted in full (${error.message.replace(/^(error|fatal): /gm, '')}). Delete ${folder} yourself, and run "ctx lane remove ${name}" again.`,
    );
  }
}

function removeBranch(root: string, { lane: { branch }, tip }: Removal): void {
  if (tip === undefined) return;
  // This fails if the branch has moved on from the tip that was kept.
  git(root, 'update-ref', '--no-deref', '-d', `refs/heads/${branch}`, tip);
  noteChange(`the branch ${branch}`);
  // A branch that was never pushed has no section.
  tryGit(root, 'config', '--local', '--remove-section', `branch.${branch}`);
}
