/** Makes and removes lanes: a worktree and a branch each, and their entry in the list. */

import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { lanesFile, readLanes, type Lane } from '@ctxgraph/ask';
import { capped } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import {
  contentAt,
  didYouMean,
  fields,
  git,
  InputError,
  isSecret,
  tryGit,
  writeAtomically,
} from '@ctxgraph/workspace';
import { claimOf, overlapOf } from './claims';
/** Makes all of them or none. */
export async function addLanes(graph: Graph, cwd: string, specs: string[]): Promise<Lane[]> {
  const { root } = graph.workspace;
  const head = tryGit(root, 'rev-parse', '--verify', 'HEAD');
  if (head === undefined)
    throw new InputError('A lane needs a git repository with at least one commit.');
  const present = readLanes(root);
  if (present.some(({ path }) => path === root))
    throw new InputError(
      'This is a lane. Add lanes from the checkout into which they are to merge.',
    );
  const top = git(root, 'rev-parse', '--show-toplevel').toString().trim();
  const worktreeOf = (name: string): string => join(`${top}.lanes`, name);

  const added: Lane[] = [];
  for (const spec of specs) {
    const [, name, list = ''] = /^([a-z\d][\w-]*)=(.+)$/is.exec(spec) ?? [];
    if (name === undefined)
      throw new InputError(
        `"${spec}" is no lane. Write NAME=TARGET, with a name of letters, digits and dashes, as in api=packages/api.`,
      );
    if ([...present, ...added].some((lane) => lane.name.toLowerCase() === name.toLowerCase()))
      throw new InputError(`There is a lane "${name}" already.`);
    const branch = `lane/${name}`;
    if (tipOf(root, branch) !== undefined)
      throw new InputError(`The branch ${branch} exists already. Choose another name.`);
    if (existsSync(worktreeOf(name)))
      throw new InputError(`${worktreeOf(name)} exists already. Choose another name.`);
    const targets = list.split(/,(?![^{]*\})/).filter(Boolean);
    const claims = await Promise.all(targets.map((target) => claimOf(graph, target, cwd)));
    added.push({
      name,
      path: join(worktreeOf(name), relative(top, root)),
      branch,
      targets,
      claims,
      base: tryGit(root, 'symbolic-ref', '--short', 'HEAD') ?? head,
    });
  }
  const all = [...present, ...added];
  const overlaps = added.flatMap((lane) =>
    all.slice(0, all.indexOf(lane)).flatMap((other) => {
      const shared = overlapOf(graph, other, lane);
      return shared.length > 0
        ? `The lanes ${other.name} and ${lane.name} overlap in ${capped(shared, 3)}.`
        : [];
    }),
  );
  if (overlaps.length > 0) throw new InputError([...overlaps, 'No lane was made.'].join('\n'));

  try {
    for (const { name, branch } of added)
      git(root, 'worktree', 'add', '--quiet', '-b', branch, worktreeOf(name), head);
    saveLanes(root, all);
  } catch (error) {
    // Each was seen to be absent, so whatever is there now is ours.
    for (const { name, branch } of added) {
      tryGit(root, 'worktree', 'remove', '--force', worktreeOf(name));
      tryGit(root, 'branch', '--delete', '--force', branch);
    }
    removeIfEmpty(`${top}.lanes`);
    throw error instanceof InputError
      ? new InputError(`${error.message}\nNo lane was made.`)
      : error;
  }
  return added;
}

/** Removes none if one of them is unknown or holds work. */
export function removeLanes(root: string, names: string[]): void {
  let lanes = readLanes(root);
  for (const lane of [...new Set(names)].map((name) => removable(root, lanes, name))) {
    const { path, branch } = lane;
    const top = existsSync(path)
      ? git(path, 'rev-parse', '--show-toplevel').toString().trim()
      : undefined;
    if (top === undefined) git(root, 'worktree', 'prune');
    else git(root, 'worktree', 'remove', top);
    if (tipOf(root, branch) !== undefined) git(root, 'branch', '--delete', '--force', branch);
    lanes = lanes.filter((other) => other !== lane);
    saveLanes(root, lanes);
    if (top !== undefined) removeIfEmpty(dirname(top));
  }
}

function tipOf(root: string, branch: string): string | undefined {
  return tryGit(root, 'rev-parse', '--verify', `refs/heads/${branch}`);
}

/** The lane of that name, if nothing would be lost with it. */
function removable(root: string, lanes: Lane[], name: string): Lane {
  const lane = lanes.find((each) => each.name === name);
  if (!lane)
    throw new InputError(
      `There is no lane "${name}".${didYouMean(
        name,
        lanes.map((each) => each.name),
      )}`,
    );
  const { path, branch, base } = lane;
  if (path === root)
    throw new InputError(`You are in the lane ${name}. Remove it from another checkout.`);

  const isThere = existsSync(path);
  const unsaved = isThere
    ? fields(git(path, 'status', '--porcelain', '-z', '--untracked-files=all', '--no-renames')).map(
        (entry) => entry.slice(3),
      )
    : [];
  if (unsaved.length > 0)
    throw new InputError(
      `The lane ${name} has work that is not committed: ${capped(unsaved, 3)}. Commit or discard it first.`,
    );
  // Git would delete them along with what was installed and built.
  const secrets = isThere
    ? fields(
        git(path, 'ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'),
      ).filter(
        (file) =>
          !file.endsWith('/') &&
          isSecret(file) &&
          contentAt(join(path, file))?.toString() !== contentAt(join(root, file))?.toString(),
      )
    : [];
  if (secrets.length > 0)
    throw new InputError(
      `Only the lane ${name} has this version of ${capped(secrets, 3)}, which git ignores. Move or delete it first.`,
    );
  const tips = [tipOf(root, branch), isThere ? tryGit(path, 'rev-parse', 'HEAD') : undefined];
  if (
    tips.some(
      (tip) => tip !== undefined && ![base, 'HEAD'].some((into) => isMerged(root, tip, into)),
    )
  )
    throw new InputError(
      `The lane ${name} has commits that ${base} lacks. Merge ${branch} first, or drop them there with git reset.`,
    );
  return lane;
}

/** Also after a rebase or a squash, which leave the same patches or the same files. */
function isMerged(root: string, tip: string, into: string): boolean {
  const unpicked = tryGit(root, 'cherry', into, tip);
  if (unpicked === undefined) return false;
  const changedBetween = (range: string): string[] =>
    fields(git(root, 'diff', '--name-only', '--no-renames', '-z', range, '--'));
  const hasMerges = git(root, 'rev-list', '--merges', `${into}..${tip}`).length > 0;
  if (!/^\+/m.test(unpicked) && !hasMerges) return true;
  const squash = tryGit(
    root,
    '-c',
    'user.name=ctx',
    '-c',
    'user.email=ctx@localhost',
    'commit-tree',
    '--no-gpg-sign',
    '-m',
    'Squash',
    '-p',
    tryGit(root, 'merge-base', into, tip) ?? into,
    `${tip}^{tree}`,
  );
  if (squash !== undefined && tryGit(root, 'cherry', into, squash)?.startsWith('-')) return true;
  const differing = new Set(changedBetween(`${into}..${tip}`));
  return !changedBetween(`${into}...${tip}`).some((path) => differing.has(path));
}

function saveLanes(root: string, lanes: Lane[]): void {
  const file = String(lanesFile(root));
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(file, `${JSON.stringify({ version: 1, lanes }, null, 2)}\n`);
}

function removeIfEmpty(folder: string): void {
  if (
    statSync(folder, { throwIfNoEntry: false })?.isDirectory() &&
    readdirSync(folder).length === 0
  )
    rmdirSync(folder);
}
