/** Stages the documents for a commit, made from what is staged and from nothing else. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Change, Plan } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { folderOf, foldersUp, git, gitWith } from '@ctxgraph/workspace';
import { ignoredByGit } from './git-ignores';
import { GitIndex, type IndexEntry, type NewEntry } from './git-index';
import { planForIndex } from './plan-for-index';

/**
 * Call before `plan`, the working tree's, is applied.
 * @returns warnings.
 */
export async function stageDocuments({ workspace }: Graph, plan: Plan): Promise<string[]> {
  const { root } = workspace;
  const index = new GitIndex(root, process.env.GIT_INDEX_FILE);
  if (index.hasConflicts())
    return ['No document was staged, since a merge has conflicts. Resolve and stage those first.'];

  const wanted = (changes: Change[]): Change[] => {
    const open = changes.filter(({ path }) => canHoldDocument(index, path));
    const untracked = open.map(({ path }) => path).filter((path) => !index.entries.has(path));
    const unwanted = new Set([...ignoredByGit(root, untracked), ...index.deletions(untracked)]);
    return open.filter(({ path }) => !unwanted.has(path));
  };
  const own = wanted(plan.changes);
  const isSameAsIndex =
    isAllStaged(root, index) &&
    own.every(({ path, before }) => (before !== undefined) === index.entries.has(path));
  const changes = isSameAsIndex ? own : wanted((await planForIndex(root, index)).changes);
  const entries = changes.map(({ path, after }): NewEntry => ({
    path,
    blob: after && blobOf(root, path, after),
  }));

  // What only the next index holds is in no file and no commit, so it stays as it is.
  const next = nextIndex(root);
  next?.update(
    entries.filter(({ path }) => isSame(next.entries.get(path), index.entries.get(path))),
  );
  index.update(entries);
  return [];
}

/** Git does not report an edit to a file that it was told to skip or to assume unchanged. */
function isAllStaged(root: string, { entries }: GitIndex): boolean {
  return (
    [...entries].every(
      ([path, { flags }]) => flags.length === 0 || !existsSync(join(root, path)),
    ) && git(root, 'ls-files', '--modified', '--others', '--exclude-standard').length === 0
  );
}

/** An entry for a document would replace a link at its path, or a link or submodule above it. */
function canHoldDocument({ entries }: GitIndex, path: string): boolean {
  return (
    (entries.get(path)?.mode.startsWith('100') ?? true) &&
    [...foldersUp(folderOf(path))].every((folder) => !entries.has(folder))
  );
}

/** `git commit PATH` commits from a temporary index, and has the next real one waiting beside it. */
function nextIndex(root: string): GitIndex | undefined {
  const given = process.env.GIT_INDEX_FILE;
  const next = given?.replace(/next-index-\d+\.lock$/, 'index.lock');
  return next !== undefined && next !== given && existsSync(next)
    ? new GitIndex(root, next)
    : undefined;
}

function isSame(a: IndexEntry | undefined, b: IndexEntry | undefined): boolean {
  return a?.blob === b?.blob && a?.mode === b?.mode;
}

function blobOf(root: string, path: string, input: Buffer): string {
  return gitWith(root, ['hash-object', '-w', '--stdin', `--path=${path}`], { input })
    .toString()
    .trim();
}
