/** Where each stack stands against its repository. */

import { hash } from 'node:crypto';
import { hostname } from 'node:os';
import {
  InputError,
  joinPath,
  sortedUnique,
  tryGit,
  withoutCredentials,
  type Workspace,
} from '@ctxgraph/workspace';
import { editedIn, isConflicted, isVersion, localFiles, readLock, stackFolder } from './local-copy';
import { Upstream } from './upstream';
export const PROMOTIONS = 'ctx/promote/';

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

export function stackStatuses({ root, config }: Workspace, warnings: string[]): StackStatus[] {
  const lock = readLock(root);
  return config.stacks.map((source): StackStatus => {
    const { name } = source;
    const pinned = lock.stacks[name];
    const local = localFiles(root, name);
    const edited = editedIn(local, pinned?.files ?? {});
    const inWorkspace = (path: string): string => joinPath(stackFolder(name), path);
    const known = {
      name,
      commit: pinned?.commit ?? null,
      edited: edited.map(inWorkspace),
      conflicts: edited.filter((path) => isConflicted(local.get(path))).map(inWorkspace),
    };
    try {
      const upstream = new Upstream(root, source);
      upstream.fetch();
      const { files } = upstream.filesAt(upstream.tip());
      const branches = upstream
        .git(['for-each-ref', '--format=%(refname:lstrip=2)', `refs/heads/${PROMOTIONS}`])
        .toString()
        .split('\n')
        .filter(Boolean);
      const waiting = branches.flatMap((branch) => {
        const [offered, before] = [
          upstream.filesAt(`refs/heads/${branch}`).files,
          upstream.filesAt(`refs/heads/${branch}^`).files,
        ];
        const isMerged =
          tryGit(
            upstream.folder,
            '--git-dir=.',
            'merge-base',
            '--is-ancestor',
            `refs/heads/${branch}`,
            upstream.tip(),
          ) !== undefined;
        const changed = sortedUnique([...offered.keys(), ...before.keys()]).filter((path) =>
          [before, files].every((other) => offered.get(path)?.id !== other.get(path)?.id),
        );
        const isOurs = branch.endsWith(`-${promoterOf(root)}`);
        return changed
          .filter(
            (path) =>
              !isMerged &&
              (isOurs ||
                (edited.includes(path) && isVersion(local.get(path), offered.get(path)?.id))),
          )
          .map((path) => ({ file: inWorkspace(path), branch }));
      });
      const taken = Object.entries(pinned?.files ?? {});
      return {
        ...known,
        behind:
          taken.length !== files.size || taken.some(([path, id]) => files.get(path)?.id !== id),
        waiting,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(
        `The repository of ${name} cannot be read: ${withoutCredentials(error.message)}`,
      );
      return { ...known, behind: null, waiting: [] };
    }
  });
}

/** Tells the branches of one person and workspace from those of others, which must not be replaced. */
export function promoterOf(root: string): string {
  return hash('sha1', `${tryGit(root, 'config', 'user.email') ?? ''} ${hostname()} ${root}`).slice(
    0,
    6,
  );
}

export function statusText(statuses: StackStatus[]): string {
  const lines = statuses.flatMap(({ name, commit, behind, edited, conflicts, waiting }) => [
    `${name}: ${commit === null ? 'not synced yet' : `at ${commit.slice(0, 8)}, ${behind === null ? 'not known to be current' : behind ? 'behind' : 'current'}`}`,
    ...edited
      .filter((path) => !waiting.some(({ file }) => file === path))
      .map((path) => `  ${conflicts.includes(path) ? 'conflict' : 'edited here'}: ${path}`),
    ...waiting.map(({ file, branch }) => `  waiting for review: ${file}, in ${branch}`),
  ]);
  return lines.join('\n') || 'The config lists no stacks.';
}
