/** Pushes a commit as a branch of ours, and opens a pull request for it. All goes through the user's own `git` and `gh`. */

import { git, gitWith, InputError, tryGit, type GitOptions } from '@ctxgraph/workspace';
import spawn from 'cross-spawn';

export interface Proposal {
  /** A folder of the repository that has the commit. */
  cwd: string;
  /** The name of a remote there. */
  remote: string;
  commit: string;
  branch: string;
  /** The branch that it is to be merged into. */
  base: string;
  title: string;
  body: string;
}

/** Marks the commits that a later run may replace. */
const TRAILER = 'Proposed-by: ctx';

/** A commit on top of `HEAD` with these paths as they are on disk. The same input gives the same commit. */
export function commitOf(
  cwd: string,
  paths: string[],
  { title, body }: Pick<Proposal, 'title' | 'body'>,
  identityFrom = cwd,
): string {
  const answer = (args: string[], options: GitOptions = {}): string =>
    gitWith(cwd, args, options).toString().trim();
  answer(['update-index', '--add', '--remove', '-z', '--stdin'], { input: paths.join('\0') });
  const date = answer(['show', '--no-patch', '--no-show-signature', '--format=%cI', 'HEAD']);
  // A CI job often has no identity.
  const [, name = 'ctx', email = 'ctx@localhost'] =
    /^(.*) <(.*)>/.exec(tryGit(identityFrom, 'var', 'GIT_AUTHOR_IDENT') ?? '') ?? [];
  const env = Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((role) => [
      [`GIT_${role}_NAME`, name],
      [`GIT_${role}_EMAIL`, email],
      [`GIT_${role}_DATE`, date],
    ]),
  ) as NodeJS.ProcessEnv;
  return answer(['commit-tree', answer(['write-tree', '--missing-ok']), '-p', 'HEAD'], {
    env,
    input: `${title}\n\n${body}\n\n${TRAILER}\n`,
  });
}

/** @returns what to tell the user, and whether a step failed after the push. */
export function propose(proposal: Proposal): { lines: string[]; isOpen: boolean } {
  const { cwd, remote, commit, branch } = proposal;
  const ref = `refs/heads/${branch}`;
  const [before = ''] = git(cwd, 'ls-remote', '--end-of-options', remote, ref)
    .toString()
    .split('\t');
  if (before !== '' && before !== commit) {
    git(
      cwd,
      'fetch',
      '--quiet',
      '--no-tags',
      '--no-write-fetch-head',
      '--end-of-options',
      remote,
      ref,
    );
    if (!git(cwd, 'cat-file', 'commit', before).includes(TRAILER))
      throw new InputError(
        `Someone has added a commit to ${branch}, which a push would lose. Merge or delete that branch, and try again.`,
      );
  }
  if (before !== commit)
    git(
      cwd,
      'push',
      '--quiet',
      `--force-with-lease=${ref}:${before}`,
      '--end-of-options',
      remote,
      `${commit}:${ref}`,
    );
  const { line, isOpen } = pullRequest(proposal, before !== '');
  return {
    lines: [
      before === commit ? `The branch ${branch} is up to date.` : `Pushed the branch ${branch}.`,
      line,
    ],
    isOpen,
  };
}

function pullRequest(
  { cwd, branch, base, title, body }: Proposal,
  mayExist: boolean,
): { line: string; isOpen: boolean } {
  const gh = (...args: string[]): ReturnType<typeof spawn.sync> =>
    spawn.sync('gh', ['pr', ...args], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const addressIn = ({ stdout }: ReturnType<typeof gh>): string | undefined =>
    /https?:\/\/[^\s"]+/.exec(String(stdout))?.[0];
  const open = mayExist
    ? addressIn(gh('list', '--head', branch, '--state', 'open', '--json', 'url'))
    : undefined;
  const result =
    open === undefined
      ? gh('create', '--base', base, '--head', branch, '--title', title, '--body', body)
      : gh('edit', branch, '--body', body);
  if (open !== undefined) return { line: `Its pull request is open: ${open}`, isOpen: true };
  if (result.status === 0)
    return {
      line: `Opened a pull request${addressIn(result) === undefined ? '.' : `: ${String(addressIn(result))}`}`,
      isOpen: true,
    };
  const cause = result.error
    ? 'gh is not installed'
    : `gh failed: ${String(result.stderr).trim().split('\n')[0] ?? ''}`;
  return {
    line: `Open a pull request from ${branch} into ${base} on your git host (${cause}).`,
    isOpen: false,
  };
}
