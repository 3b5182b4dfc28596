/** Makes lanes: their entries in the list first, and then a branch and a worktree for each. */

import { existsSync, mkdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { lanesFile, readLanes, type Lane } from '@ctxgraph/ask';
import { capped } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import {
  forgetChanges,
  git,
  gitWith,
  InputError,
  messageOf,
  noteChange,
  tryGit,
} from '@ctxgraph/workspace';
import { registeredAt, tipOf, worktreeFolder } from './checkout';
import { claimOf, overlapOf } from './claims';
import { asUnfinished, isBusy, removeIfEmpty, updateLanes } from './lane-list';
import { planRemoval } from './plan-removal';
import { removeWorktree } from './remove-lanes';
import { copySubmodules } from './submodules';
import { isThere } from './uncommitted';

/** Makes all of them or none. */
export async function addLanes(graph: Graph, cwd: string, specs: string[]): Promise<Lane[]> {
  const { root } = graph.workspace;
  const head = tryGit(root, 'rev-parse', '--verify', 'HEAD');
  if (head === undefined)
    throw new InputError('A lane needs a git repository with at least one commit.');
  if (readLanes(root).some(({ path }) => path === root))
    throw new InputError(
      'This is a lane. Add lanes from the checkout into which they are to merge.',
    );
  const top = git(root, 'rev-parse', '--show-toplevel').toString().trim();

  const added: Lane[] = [];
  for (const spec of specs) {
    const [, name, list = ''] = /^([a-z\d][\w-]*)=(.+)$/is.exec(spec) ?? [];
    if (name === undefined)
      throw new InputError(
        `"${spec}" is no lane. Write NAME=TARGET, with a name of letters, digits and dashes, as in api=packages/api.`,
      );
    const targets = list.split(/,(?![^{]*\})/).filter(Boolean);
    added.push({
      name,
      path: join(`${top}.lanes`, name, relative(top, root)),
      branch: `lane/${name}`,
      targets,
      claims: await Promise.all(targets.map((target) => claimOf(graph, target, cwd))),
      base: tryGit(root, 'symbolic-ref', '--short', 'HEAD') ?? head,
    });
  }

  const hadList = existsSync(String(lanesFile(root)));
  // The entries hold the names and claims while git works, and outlive a kill.
  await updateLanes(root, (present) => {
    refuseTakenNames(root, present, added);
    refuseOverlaps(graph, present, added);
    return [...present, ...added.map(asUnfinished)];
  });
  const made = { branches: new Set<Lane>(), folders: new Set<Lane>() };
  try {
    for (const lane of added) {
      const folder = worktreeFolder(lane);
      // Each of the two fails if somebody else has just made it, so a rollback knows what is ours.
      git(root, 'branch', '--no-track', lane.branch, head);
      made.branches.add(lane);
      if (mkdirSync(folder, { recursive: true }) === undefined)
        throw new InputError(`${folder} exists already. Choose another name.`);
      made.folders.add(lane);
      gitWith(root, ['worktree', 'add', '--quiet', folder, lane.branch], {
        env: { GIT_INDEX_FILE: undefined },
      });
      copySubmodules(top, folder);
    }
  } catch (error) {
    const kept = added
      .filter((lane) => made.branches.has(lane))
      .filter((lane) => !undo(root, lane, head, made.folders.has(lane)));
    await updateLanes(root, (lanes) => finished(lanes, added, kept), hadList);
    removeIfEmpty(`${top}.lanes`);
    forgetChanges();
    for (const { name } of kept) noteChange(`the lane ${name}`);
    const names = kept.map(({ name }) => name).join(' ');
    throw new InputError(
      `${messageOf(error)}\n${kept.length === 0 ? 'No lane was made.' : `Not all lanes were made. What already holds work was kept: look at it, and run "ctx lane remove ${names}".`}`,
    );
  }
  await updateLanes(root, (lanes) => finished(lanes, added, added));
  for (const { name } of added) noteChange(`the lane ${name}`);
  return added;
}

function refuseTakenNames(root: string, present: Lane[], added: Lane[]): void {
  added.forEach((lane, index) => {
    const { name, branch } = lane;
    const namesake = [...present, ...added.slice(0, index)].find(
      (other) => other.name.toLowerCase() === name.toLowerCase(),
    );
    if (namesake?.unfinished && !isBusy(namesake))
      throw new InputError(
        `An interrupted run left the lane "${name}" unfinished. Run "ctx lane remove ${namesake.name}" first.`,
      );
    if (namesake) throw new InputError(`There is a lane "${name}" already.`);
    if (tipOf(root, branch) !== undefined)
      throw new InputError(`The branch ${branch} exists already. Choose another name.`);
    const folder = worktreeFolder(lane);
    if (isThere(folder) || registeredAt(root, folder))
      throw new InputError(
        `${folder} exists already, or git knows it as a worktree. Choose another name.`,
      );
  });
}

function refuseOverlaps(graph: Graph, present: Lane[], added: Lane[]): void {
  const overlaps = added.flatMap((lane, index) =>
    [...present, ...added.slice(0, index)].flatMap((other) => {
      const shared = overlapOf(graph, other, lane);
      return shared.length > 0
        ? `The lanes ${other.name} and ${lane.name} overlap in ${capped(shared, 3)}.`
        : [];
    }),
  );
  if (overlaps.length > 0) throw new InputError([...overlaps, 'No lane was made.'].join('\n'));
}

/** @returns false if the lane stays, since a person or a hook has put something into it. */
function undo(root: string, lane: Lane, head: string, hasFolder: boolean): boolean {
  try {
    if (tipOf(root, lane.branch) !== head) return false;
    if (hasFolder) {
      const removal = planRemoval(root, asUnfinished(lane));
      const { files, loose, looseInModules } = removal;
      if (files.length + loose.length + looseInModules.length > 0) return false;
      removeWorktree(root, removal);
    }
    git(root, 'update-ref', '-d', `refs/heads/${lane.branch}`, head);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Of the entries that this run put in the list, marks those that stay as finished, and drops the rest. */
function finished(lanes: Lane[], added: Lane[], staying: Lane[]): Lane[] {
  return lanes.flatMap((lane) => {
    const isSame = ({ name }: Lane): boolean => name === lane.name;
    return added.some(isSame) ? staying.filter(isSame) : lane;
  });
}
