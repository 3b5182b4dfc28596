/** Where each stack stands against its repository. */

import { isVersion } from '@ctxgraph/knowledge';
import {
  InputError,
  isTrusted,
  joinPath,
  printable,
  sortedUnique,
  withoutCredentials,
  type Workspace,
} from '@ctxgraph/workspace';
import {
  editedIn,
  isConflicted,
  readCopy,
  readLock,
  stackFolder,
  type LocalCopy,
} from './local-copy';
import { mergeText } from './merge-text';
import { pendingSyncs } from './pending';
import { isOwnBranch, promotedBranches } from './promotions';
import { Upstream } from './upstream';

export interface StackStatus {
  name: string;
  /** The pinned one; `null` before the first sync. */
  commit: string | null;
  /** Whether a sync would bring something; `null` if the repository cannot be reached. */
  behind: boolean | null;
  /** Paths from the workspace root. */
  edited: string[];
  conflicts: string[];
  /** Edits that a promoted branch holds, and the stack does not yet. */
  waiting: { file: string; branch: string }[];
}

type Standing = Pick<StackStatus, 'behind' | 'waiting'>;

const UNKNOWN: Standing = { behind: null, waiting: [] };

export function stackStatuses({ root, config }: Workspace, warnings: string[]): StackStatus[] {
  const lock = readLock(root);
  if (!isTrusted() && config.stacks.length > 0)
    warnings.push('With --untrusted, no address in the config is asked for its newest commit.');
  if (pendingSyncs(root).length > 0)
    warnings.push('A sync is not finished, so its changes count as edits. Run "ctx stack sync".');
  return config.stacks.map((source): StackStatus => {
    const { name } = source;
    const pinned = lock.stacks[name];
    const copy = readCopy(root, name, pinned);
    const upstream = isTrusted() ? new Upstream(root, source, pinned) : undefined;
    const { behind, waiting } = upstream ? standingOf(upstream, copy, warnings) : UNKNOWN;
    const edited = editedIn(copy, upstream?.content);
    const inWorkspace = (path: string): string => joinPath(stackFolder(name), path);
    return {
      name,
      commit: pinned?.commit ?? null,
      edited: edited.map(inWorkspace),
      conflicts: edited
        .filter((path) => isConflicted(copy.files.get(path), pinned?.quoted))
        .map(inWorkspace),
      behind,
      waiting,
    };
  });
}

function standingOf(upstream: Upstream, copy: LocalCopy, warnings: string[]): Standing {
  try {
    upstream.fetch();
    const tip = upstream.tip();
    const { files } = upstream.stackAt(tip);
    const edited = editedIn(copy, upstream.content);
    const offers = promotedBranches(upstream).flatMap((branch) => {
      const ref = `refs/heads/${branch}`;
      const start = upstream.repository.ask('merge-base', ref, `refs/heads/${upstream.branch()}`);
      if (start === undefined) return [];
      const [offered, before] = [upstream.treeAt(ref).files, upstream.treeAt(start).files];
      const isOurs = isOwnBranch(upstream, branch);
      const isOurEdit = (path: string): boolean =>
        edited.includes(path) &&
        isVersion(copy.files.get(path), offered.get(path)?.id, upstream.content);
      return sortedUnique([...offered.keys(), ...before.keys()])
        .filter((path) =>
          [before, files].every((other) => offered.get(path)?.id !== other.get(path)?.id),
        )
        .filter((path) => isOurs || isOurEdit(path))
        .map((path) => ({
          file: joinPath(stackFolder(upstream.source.name), path),
          branch,
          isCurrent:
            !edited.includes(path) ||
            holdsEdit(upstream, copy, path, before.get(path)?.id, offered.get(path)?.id),
        }));
    });
    const waiting = offers
      .filter(({ isCurrent }) => isCurrent)
      .map(({ file, branch }) => ({ file, branch }));
    for (const { file, branch } of offers)
      if (!waiting.some((other) => other.file === file))
        warnings.push(
          `${branch} is waiting for review without your latest edit of ${printable(file)}. Promote it again.`,
        );
    const behind =
      copy.taken.size !== files.size ||
      [...copy.taken].some(
        ([path, id]) => files.get(path)?.id !== id || copy.absences.get(path) === 'ignored',
      );
    return { behind, waiting };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(
      `The repository of ${upstream.source.name} cannot be read: ${withoutCredentials(error.message)}`,
    );
    return UNKNOWN;
  }
}

/**
 * Whether a branch has a file's edit as it now is. The two may rest on different versions.
 * @param start the id of the file where the branch began.
 * @param offered its id on the branch.
 */
function holdsEdit(
  { content }: Upstream,
  copy: LocalCopy,
  path: string,
  start: string | undefined,
  offered: string | undefined,
): boolean {
  const [ours, taken] = [copy.files.get(path), copy.taken.get(path)];
  if (isVersion(ours, offered, content)) return true;
  if (!ours || start === undefined || taken === undefined || start === taken) return false;
  const theirs = content(start);
  const moved = theirs && mergeText(ours, content(taken), theirs);
  return moved?.isConflict === false && isVersion(moved.content, offered, content);
}

export function statusText(statuses: StackStatus[]): string {
  const lines = statuses.flatMap(({ name, commit, behind, edited, conflicts, waiting }) => [
    `${name}: ${commit === null ? 'not synced yet' : `at ${commit.slice(0, 8)}, ${behind === null ? 'not known to be current' : behind ? 'behind' : 'current'}`}`,
    ...edited
      .filter((path) => !waiting.some(({ file }) => file === path))
      .map(
        (path) => `  ${conflicts.includes(path) ? 'conflict' : 'edited here'}: ${printable(path)}`,
      ),
    ...waiting.map(({ file, branch }) => `  waiting for review: ${printable(file)}, in ${branch}`),
  ]);
  return lines.join('\n') || 'The config lists no stacks.';
}
