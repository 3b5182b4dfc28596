/** Brings the stacks and repositories of the config into the workspace. A killed run is finished by the next. */

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { capped } from '@ctxgraph/documents';
import {
  AWAC_FILE,
  folderOf,
  InputError,
  joinPath,
  LOCK_FILE,
  lockText,
  noteChange,
  printable,
  removeLeftovers,
  writeAtomically,
  type Lock,
  type PinnedStack,
  type StackSource,
  type Workspace,
} from '@ctxgraph/workspace';
import { requireTrust } from '../repository';
import { attempt } from './attempt';
import { removeEmptyFolders } from './empty-folders';
import { linkSkills } from './link-skills';
import { editedIn, notCheckedOut, readCopy, readLock, stackFolder } from './local-copy';
import { checkAbandoned, discard, finish, pendingSyncs, stage, type Pending } from './pending';
import { planSync } from './plan-sync';
import { cloneIfMissing, describeRepo, removeUnfinishedClones } from './repos';
import { Upstream } from './upstream';

export interface Synced {
  lines: string[];
  warnings: string[];
  /** Stacks and repositories that could not be synced, each with the cause. */
  failures: string[];
  conflicts: string[];
}

interface Run extends Synced {
  root: string;
  lock: Lock;
  isLocked: boolean;
}

export function syncStacks(workspace: Workspace, isLocked: boolean): Synced {
  requireTrust('"ctx stack sync"');
  const { root, config } = workspace;
  const [lock, unfinished] = [readLock(root), pendingSyncs(root)];
  const known = [config.stacks, config.repos, config.ignored, Object.keys(lock.stacks), unfinished];
  if (known.every(({ length }) => length === 0))
    throw new InputError(
      'The config lists no "stacks" and no "repos". Add some to ctx.config.yaml.',
    );
  unfinished.forEach(checkAbandoned);
  const synced: Synced = { lines: [], warnings: ignoredKeys(config), failures: [], conflicts: [] };
  const run: Run = { ...synced, root, lock, isLocked };
  const stuck = new Set<string>();
  const onStack = (name: string, work: () => void): void => {
    if (stuck.has(name) || !attempt(`The stack ${name}`, run.failures, work)) stuck.add(name);
  };

  removeLeftovers({ root, temporary: readdirSync(root) });
  removeUnfinishedClones(root);
  for (const pending of unfinished)
    onStack(pending.name, () => {
      if (complete(run, pending)) run.lines.push(`${pending.name}: finished an interrupted sync`);
    });

  const names = config.stacks.map(({ name }) => name);
  const dropped = Object.entries(lock.stacks).filter(([name]) => !names.includes(name));
  for (const [name, pinned] of dropped)
    onStack(name, () => {
      dropStack(run, name, pinned);
    });
  for (const source of config.stacks)
    onStack(source.name, () => {
      syncStack(run, source);
    });
  attempt('A link to a skill', run.failures, () => {
    linkSkills(workspace, Object.keys(lock.stacks), run);
    // Only the lock tells that a link into a dropped stack is ours, so its entry goes last.
    lock.stacks = Object.fromEntries(
      Object.entries(lock.stacks).filter(([name]) => names.includes(name) || stuck.has(name)),
    );
  });

  lock.repos = Object.fromEntries(
    Object.entries(lock.repos).filter(([path]) => config.repos.some((repo) => repo.path === path)),
  );
  for (const repo of config.repos)
    attempt(`The repository ${repo.path}`, run.failures, () => {
      if (cloneIfMissing(workspace, repo)) run.lines.push(`cloned: ${repo.path}`);
      if (!isLocked || !(repo.path in lock.repos)) lock.repos[repo.path] = describeRepo(root, repo);
    });
  saveLock(run);
  return synced;
}

export function ignoredKeys({ ignored }: Workspace['config']): string[] {
  return ignored.length > 0 ? [`In ${AWAC_FILE}, ctx ignores ${ignored.join(', ')}.`] : [];
}

/** A lock that says the same is left alone, whatever its line ends. */
function saveLock({ root, lock }: Run): void {
  if (lockText(readLock(root)) !== lockText(lock))
    writeAtomically(join(root, LOCK_FILE), lockText(lock));
}

function syncStack(run: Run, source: StackSource): void {
  const { root, lock } = run;
  const from = lock.stacks[source.name];
  const plan = planSync(root, source, from, run.isLocked);
  removeLeftovers({ root, temporary: plan.temporary });
  let skipped: string[] = [];
  if (plan.writes.length > 0) {
    const pending = stage(root, source.name, plan.writes, { from, to: plan.pinned });
    noteChange(join(root, stackFolder(source.name)));
    skipped = complete(run, pending) ?? [];
  } else {
    lock.stacks[source.name] = plan.pinned;
    saveLock(run);
  }
  run.lines.push(...plan.lines);
  run.warnings.push(...plan.warnings);
  run.conflicts.push(...plan.conflicts);
  if (skipped.length > 0)
    run.failures.push(
      `${capped(skipped, 5, printable)} of ${source.name} changed meanwhile. Try again.`,
    );
}

/** @returns the files that were passed over; `undefined` if there was nothing to finish. */
function complete(run: Run, pending: Pending): string[] | undefined {
  const finished = finish(run.root, pending, run.lock.stacks[pending.name]);
  if (finished) {
    run.lock.stacks[pending.name] = finished.pinned;
    saveLock(run);
  }
  discard(run.root, pending);
  return finished?.skipped;
}

/** Removes the files that are as the stack has them. */
function dropStack({ root, lines }: Run, name: string, pinned: PinnedStack): void {
  const folder = stackFolder(name);
  const copy = readCopy(root, name, pinned);
  if (copy.leftOut.size > 0) throw notCheckedOut(folder);
  const { content } = new Upstream(root, { ...pinned, name, ref: pinned.ref }, pinned);
  const edited = editedIn(copy, content).filter((path) => copy.files.has(path));
  removeLeftovers({ root, temporary: copy.temporary.map((path) => joinPath(folder, path)) });
  for (const path of [...copy.taken.keys()].filter((each) => !edited.includes(each))) {
    const file = joinPath(folder, path);
    if (copy.files.has(path)) {
      rmSync(join(root, file));
      noteChange(join(root, file));
    }
    removeEmptyFolders(root, folderOf(file));
  }
  lines.push(
    `${name}: removed, since the config no longer lists it`,
    ...edited.map((path) => `  ${printable(path)}: kept for your edits, and no longer used`),
  );
}
