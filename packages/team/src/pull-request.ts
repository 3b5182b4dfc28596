/** Pushes a commit as a branch of ours, and opens a pull request for it. All goes through the user's own `git` and `gh`. */

import { noteChange, withoutCredentials } from '@ctxgraph/workspace';
import spawn from 'cross-spawn';
import type { Proposal } from './prepare-proposal';

/** @returns what to tell the user. */
export function propose(proposal: Proposal): string[] {
  const { repository, remote, commit, branch, tip } = proposal;
  const ref = `refs/heads/${branch}`;
  if (tip !== commit) {
    // The lease fails the push if the branch has moved since its tip was examined.
    repository.run([
      'push',
      '--quiet',
      '--no-follow-tags',
      '--no-recurse-submodules',
      `--force-with-lease=${ref}:${tip ?? ''}`,
      '--end-of-options',
      remote,
      `${commit}:${ref}`,
    ]);
    noteChange(`the branch ${branch}`);
  }
  return [
    tip === commit ? `The branch ${branch} is up to date.` : `Pushed the branch ${branch}.`,
    pullRequest(proposal, tip !== undefined),
  ];
}

function pullRequest(
  { repository, branch, base, title, body }: Proposal,
  mayExist: boolean,
): string {
  const gh = (...args: string[]): ReturnType<typeof spawn.sync> =>
    spawn.sync('gh', ['pr', ...args], {
      cwd: repository.folder,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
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
