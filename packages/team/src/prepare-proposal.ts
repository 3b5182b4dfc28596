/** Makes the commit for a branch of ours, and refuses if pushing it would lose a person's work. */

import { at, fields, InputError } from '@ctxgraph/workspace';
import type { Repository } from './repository';
import { readCommit, writeCommit, writeTree, type Commit, type CommitDraft } from './sealed-commit';

export interface FileChange {
  path: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
}

export interface Draft extends CommitDraft {
  /** The name of a remote of the repository. */
  remote: string;
  branch: string;
  /** The branch that it is to be merged into. */
  base: string;
  /** Whether we might have made this change, which a commit without a seal holds. */
  couldBeOurs: (change: FileChange) => boolean;
}

export interface Proposal extends Draft {
  commit: string;
  /** Where the branch stands on the remote. */
  tip: string | undefined;
}

/** It pushes nothing. */
export function prepareProposal(draft: Draft): Proposal {
  const { repository, parent } = draft;
  const tree = writeTree(draft);
  const tip = fetchTip(draft);
  if (tip === undefined || repository.isAncestor(tip, parent))
    return { ...draft, tip, commit: writeCommit(draft, tree, []) };

  const last = readCommit(repository, tip);
  if (last.origin !== 'sealed' && !looksUntouched(draft, tip, last))
    throw refusal(draft, `Someone has added a commit to ${draft.branch} or changed ours`);
  const lastParent = at(last.parents, 0);
  if (last.origin === 'unsealed' && last.tree === tree && lastParent === parent)
    return { ...draft, tip, commit: tip };
  if (
    last.isParentUnpushed &&
    !repository.isAncestor(lastParent, parent) &&
    !repository.ask('rev-list', '--walk-reflogs', 'HEAD')?.includes(lastParent)
  )
    throw refusal(draft, `${draft.branch} rests on commits that ${draft.base} did not have`);

  // Nothing proves that an unsealed commit is untouched, so it stays in the branch's history.
  const kept = (last.origin === 'sealed' ? last.parents.slice(1) : [tip]).filter(
    (id) => !repository.isAncestor(id, parent),
  );
  // Merging the branch would then also merge all below that commit.
  if (!repository.isShallow() && kept.some((id) => !repository.isAncestor(`${id}^`, parent)))
    throw refusal(draft, `${draft.branch} rests on commits that ${draft.base} does not have`);
  return { ...draft, tip, commit: writeCommit(draft, tree, kept) };
}

function refusal({ branch }: Draft, cause: string): InputError {
  return new InputError(
    `${cause}, which a push would lose. Merge or delete ${branch}, and try again.`,
  );
}

function fetchTip({ repository, remote, branch }: Draft): string | undefined {
  const ref = `refs/heads/${branch}`;
  const [tip] =
    repository
      .run(['ls-remote', '--end-of-options', remote, ref])
      .toString()
      .split('\n')
      .map((line) => line.split('\t'))
      .find(([, name]) => name === ref) ?? [];
  // An empty refmap leaves the remote-tracking branch, on which the user's own leases rest.
  if (tip !== undefined)
    repository.run([
      'fetch',
      '--quiet',
      '--no-tags',
      '--no-write-fetch-head',
      '--no-recurse-submodules',
      '--refmap=',
      '--end-of-options',
      remote,
      ref,
    ]);
  return tip;
}

/** Our commits take the time of their parent, and an amend gives its own. */
function looksUntouched({ repository, couldBeOurs }: Draft, id: string, commit: Commit): boolean {
  const { origin, parents, author, committer } = commit;
  if (origin !== 'unsealed' || parents.length !== 1 || author !== committer) return false;
  const parent = at(parents, 0);
  const timeOf = (line: string): string | undefined => line.split(' ').at(-2);
  return (
    timeOf(committer) === timeOf(readCommit(repository, parent).committer) &&
    changesBetween(repository, parent, id).every(couldBeOurs)
  );
}

function changesBetween(repository: Repository, from: string, to: string): FileChange[] {
  const listed = fields(repository.run(['diff-tree', '-r', '-z', '--no-renames', from, to]));
  const entries = listed.flatMap((entry, index) =>
    index % 2 === 0 ? { ids: entry.split(' ').slice(2, 4), path: at(listed, index + 1) } : [],
  );
  const contents = repository.blobs(entries.flatMap(({ ids }) => ids));
  return entries.map(({ ids, path }) => ({
    path,
    before: contents.get(at(ids, 0)),
    after: contents.get(at(ids, 1)),
  }));
}
