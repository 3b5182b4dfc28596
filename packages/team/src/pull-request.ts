/** Pushes a commit as a branch of ours, and opens a pull request for it. All goes through the user's own `git` and `gh`. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  git,
  gitWith,
  InputError,
  tryGit,
  withoutCredentials,
  type GitOptions,
} from '@ctxgraph/workspace';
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

export interface FileContent {
  /** From the top of the repository. */
  path: string;
  /** `undefined` to delete it. */
  content: Buffer | undefined;
  isExecutable?: boolean;
}

/**
 * Makes a commit without a checkout or the user's index. The same input gives the same commit.
 * @param identityFrom the folder whose git settings name the author.
 */
export function commitOf(
  cwd: string,
  parent: string,
  files: FileContent[],
  { title, body }: Pick<Proposal, 'title' | 'body'>,
  identityFrom = cwd,
): string {
  const scratch = mkdtempSync(join(tmpdir(), 'ctx-commit-'));
  const answer = (args: string[], { input, env }: GitOptions = {}): string =>
    gitWith(cwd, args, { input, env: { GIT_INDEX_FILE: join(scratch, 'index'), ...env } })
      .toString()
      .trim();
  try {
    answer(['read-tree', parent]);
    const entries = files.map(({ path, content, isExecutable }) =>
      content
        ? `${isExecutable ? '100755' : '100644'} ${answer(['hash-object', '-w', '--stdin', `--path=${path}`], { input: content })}\t${path}\0`
        : `0 ${'0'.repeat(parent.length)}\t${path}\0`,
    );
    answer(['update-index', '-z', '--index-info'], { input: entries.join('') });
    const date = answer(['show', '--no-patch', '--no-show-signature', '--format=%cI', parent]);
    // A CI job often has no identity.
    const [, name = 'ctx', email = 'ctx@localhost'] =
      /^(.*) <(.*)>/.exec(tryGit(identityFrom, 'var', 'GIT_AUTHOR_IDENT') ?? '') ?? [];
    const env: NodeJS.ProcessEnv = {};
    for (const role of ['AUTHOR', 'COMMITTER'])
      Object.assign(env, {
        [`GIT_${role}_NAME`]: name,
        [`GIT_${role}_EMAIL`]: email,
        [`GIT_${role}_DATE`]: date,
      });
    return answer(['commit-tree', answer(['write-tree', '--missing-ok']), '-p', parent], {
      env,
      input: `${title}\n\n${body}\n\n${TRAILER}\n`,
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** @returns what to tell the user. */
export function propose(proposal: Proposal): string[] {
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
  return [
    before === commit ? `The branch ${branch} is up to date.` : `Pushed the branch ${branch}.`,
    pullRequest(proposal, before !== ''),
  ];
}

function pullRequest({ cwd, branch, base, title, body }: Proposal, mayExist: boolean): string {
  const gh = (...args: string[]): ReturnType<typeof spawn.sync> =>
    spawn.sync('gh', ['pr', ...args], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const addressIn = ({ stdout }: ReturnType<typeof gh>): string | undefined =>
    /https?:\/\/[^\s"]+/.exec(String(stdout))?.[0];
  const open = mayExist
    ? addressIn(gh('list', '--head', branch, '--state', 'open', '--json', 'url'))
    : undefined;
  if (open !== undefined)
    return `Its pull request is open${gh('edit', branch, '--body', body).status === 0 ? '' : ', and its text could not be updated'}: ${open}`;
  const result = gh('create', '--base', base, '--head', branch, '--title', title, '--body', body);
  if (result.status === 0)
    return ['Opened a pull request', addressIn(result)].filter(Boolean).join(': ');
  const cause = result.error
    ? 'gh is not installed'
    : `gh failed: ${withoutCredentials(String(result.stderr)).trim().split('\n')[0] ?? ''}`;
  return `Open a pull request from ${branch} into ${base} on your git host (${cause}).`;
}
