/** Finds what would be lost with a lane, and either refuses or says what to keep. It changes nothing. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Lane } from '@ctxgraph/ask';
import { capped } from '@ctxgraph/documents';
import { commonFolder, git, InputError, printable, realPathOf } from '@ctxgraph/workspace';
import {
  checkoutAt,
  commitIn,
  gitIn,
  linesOf,
  registeredAt,
  tipOf,
  worktreeFolder,
  type Checkout,
} from './checkout';
import { ignoredFilesIn } from './ignored-files';
import { isMerged } from './merged';
import { newestOf, storedModules, submodulesOf, unpushedIn } from './submodules';
import { operationUnderWay, uncommittedIn, withScratchIndex } from './uncommitted';
import { protectedFolder } from './undeletable';

export interface Removal {
  lane: Lane;
  folder: string;
  /** `undefined` if git knows of no worktree in that folder. */
  worktree: Checkout | undefined;
  tip: string | undefined;
  /** Ignored files to keep, from the top of the worktree. */
  files: string[];
  /** Commits that only a reflog or a detached HEAD of the lane leads to. */
  loose: string[];
  /** The same in submodules, each with the repository that can keep it. */
  looseInModules: { commit: string; from: Checkout; to: Checkout }[];
}

/** A removal that is being planned. */
interface Search extends Removal {
  /** The top of the checkout that stays. */
  home: string;
  /** The git folders of the submodules that have been looked into. */
  seen: Set<string>;
}

/** @throws {InputError} if the lane holds work. */
export function planRemoval(root: string, lane: Lane): Removal {
  const { name, branch } = lane;
  const folder = worktreeFolder(lane);
  const home = resolve(git(root, 'rev-parse', '--show-toplevel').toString().trim());
  if (realPathOf(home) === realPathOf(folder))
    throw new InputError(`You are in the lane ${name}. Remove it from another checkout.`);
  const worktree = registeredAt(root, folder);
  refuseIfInUse(root, lane, folder, worktree);
  const obstacle = worktree?.top === undefined ? undefined : protectedFolder(folder);
  if (obstacle !== undefined)
    throw new InputError(
      `The lane ${name} cannot be deleted, since you may not change the folder ${printable(obstacle)}. Make it writable first, as with "chmod -R u+rwX", or have its owner do so.`,
    );

  const search: Search = {
    lane,
    folder,
    worktree,
    tip: tipOf(root, branch),
    files: [],
    loose: [],
    looseInModules: [],
    home,
    seen: new Set(),
  };
  // Git makes the entry of a worktree in several steps, and HEAD is the last.
  const head = worktree && commitIn(worktree, 'HEAD');
  const isStub = worktree && head === undefined && lane.unfinished && holdsNoFile(folder);
  if (worktree && !isStub) {
    searchCheckout(search, worktree, '');
    for (const path of storedModules(worktree.gitFolder)) {
      const gitFolder = join(worktree.gitFolder, path);
      if (search.seen.has(gitFolder)) continue;
      const twin = join(String(commonFolder(root)), path);
      const other = existsSync(twin) ? { gitFolder: twin, top: undefined } : undefined;
      searchModule(search, { gitFolder, top: undefined }, other, path.replace(/^modules\//, ''));
    }
  }
  refuseIfUnmerged(root, search, head);
  return {
    ...search,
    loose: looseCommits(root, search, head === undefined ? undefined : worktree),
  };
}

function holdsNoFile(folder: string): boolean {
  return !existsSync(folder) || readdirSync(folder).every((name) => name === '.git');
}

function refuseIfInUse(
  root: string,
  { name, branch, unfinished }: Lane,
  folder: string,
  worktree: Checkout | undefined,
): void {
  const lock = worktree && join(worktree.gitFolder, 'locked');
  const reason = lock && existsSync(lock) ? readFileSync(lock, 'utf8').trim() : undefined;
  // Git itself locks a worktree while it makes it.
  if (reason !== undefined && !(unfinished && reason === 'initializing'))
    throw new InputError(
      `The worktree of the lane ${name} is locked. Run "git worktree unlock ${folder}" first.`,
    );
  if (worktree && !worktree.top && !unfinished && existsSync(join(folder, '.git')))
    throw new InputError(
      `Git has lost its link to the lane ${name}, so its work cannot be seen. Run "git worktree repair ${folder}" first.`,
    );
  const elsewhere = git(root, 'worktree', 'list', '--porcelain')
    .toString()
    .split('\n\n')
    .map(linesOf)
    .filter((lines) => lines.includes(`branch refs/heads/${branch}`))
    .flatMap((lines) => lines.slice(0, 1).map((line) => resolve(line.slice('worktree '.length))))
    .find((top) => realPathOf(top) !== realPathOf(folder));
  if (elsewhere !== undefined)
    throw new InputError(
      `The branch ${branch} is checked out in ${elsewhere}. Switch to another branch there, or remove that worktree, first.`,
    );
}

/** @param prefix the checkout's place in the lane: empty, or a submodule's path and a slash. */
function searchCheckout(search: Search, checkout: Checkout, prefix: string): void {
  const { name, unfinished } = search.lane;
  const { top, gitFolder, index = join(gitFolder, 'index') } = checkout;
  if (unfinished && top !== undefined && !existsSync(index)) {
    // Git writes the index after the files, so those of a killed checkout are compared with HEAD.
    withScratchIndex(checkout, (scratch) => {
      gitIn(scratch, ['read-tree', commitIn(checkout, 'HEAD') ?? '--empty']);
      searchCheckout(search, scratch, prefix);
    });
    return;
  }
  const named = (paths: string[]): string => capped(paths, 3, (path) => printable(prefix + path));

  const operation = operationUnderWay(checkout);
  if (operation !== undefined)
    throw new InputError(
      `The lane ${name} is in the middle of a ${operation}${prefix && ` in ${named([''])}`}. Finish or abort it first.${wayBack(search)}`,
    );
  const uncommitted = uncommittedIn(checkout, unfinished !== undefined);
  if (uncommitted.length > 0)
    throw new InputError(
      `The lane ${name} has work that is not committed: ${named(uncommitted)}. Commit or discard it first.${wayBack(search)}`,
    );
  if (top === undefined) return;

  const { secrets, repositories, others } = ignoredFilesIn(
    checkout,
    top,
    join(search.home, prefix),
  );
  if (secrets.length > 0)
    throw new InputError(
      `Only the lane ${name} has this version of ${named(secrets)}, which git ignores. Move or delete it first.`,
    );
  if (repositories.length > 0)
    throw new InputError(
      `The lane ${name} holds another repository in ${named(repositories)}. Move or delete it first.`,
    );
  search.files = search.files.concat(others.map((path) => prefix + path));
  for (const { path } of submodulesOf(checkout)) {
    const module = checkoutAt(join(top, path));
    if (module)
      searchModule(search, module, checkoutAt(join(search.home, prefix, path)), prefix + path);
    else if (existsSync(join(top, path, '.git')) && !unfinished)
      throw new InputError(
        `Git cannot open the submodule ${named([path])} of the lane ${name}. Repair, move or delete it first.`,
      );
  }
}

/** @param other the same submodule in the checkout that stays. */
function searchModule(
  search: Search,
  module: Checkout,
  other: Checkout | undefined,
  path: string,
): void {
  search.seen.add(module.gitFolder);
  searchCheckout(search, module, `${path}/`);
  const loose = unpushedIn(module, other, '--reflog');
  if (unpushedIn(module, other, '--all').length > 0 || (!other && loose.length > 0))
    throw new InputError(
      `The submodule ${printable(path)} of the lane ${search.lane.name} has commits or a stash that no remote has. Push or drop them first.${wayBack(search)}`,
    );
  if (other)
    search.looseInModules.push(...loose.map((commit) => ({ commit, from: module, to: other })));
}

function refuseIfUnmerged(root: string, search: Search, head: string | undefined): void {
  const { name, branch, base } = search.lane;
  const isLacking = (commit: string): boolean =>
    ![base, 'HEAD'].some((into) => isMerged(root, commit, into));
  if (search.tip !== undefined && isLacking(search.tip))
    throw new InputError(
      `The lane ${name} has commits that ${base} lacks. Merge ${branch} first, or drop them there with git reset.${wayBack(search)}`,
    );
  if (head !== undefined && head !== search.tip && isLacking(head))
    throw new InputError(
      `The lane ${name} has left ${branch}, and has commits that ${base} lacks. Merge ${head.slice(0, 12)} first, or switch back to ${branch} there.${wayBack(search)}`,
    );
}

/** How to get at the work of a lane whose folder is not there. */
function wayBack({ worktree, folder }: Search): string {
  return worktree && worktree.top === undefined
    ? `\nIts folder is gone. Put it back at ${folder}, or give that work up by deleting ${worktree.gitFolder}.`
    : '';
}

/** Removing a worktree and a branch also removes their reflogs, and the refs of that worktree alone. */
function looseCommits(root: string, { lane, tip }: Search, worktree?: Checkout): string[] {
  const visited = [
    ...(tip === undefined
      ? []
      : linesOf(git(root, 'rev-list', '-g', `refs/heads/${lane.branch}`, '--'))),
    ...(worktree
      ? [
          'HEAD',
          ...linesOf(gitIn(worktree, ['rev-list', '-g', 'HEAD', '--'])),
          ...linesOf(gitIn(worktree, ['rev-parse', '--glob=refs/worktree'])),
        ]
      : []),
  ];
  if (visited.length === 0) return [];
  const repository = worktree ?? { gitFolder: String(commonFolder(root)), top: undefined };
  const lasting = ['--branches', '--tags', '--remotes', '--glob=refs/ctx'];
  const input = `${[...new Set(visited)].join('\n')}\n`;
  return newestOf(
    gitIn(repository, ['rev-list', '--parents', '--stdin', '--not', ...lasting], { input }),
  );
}
