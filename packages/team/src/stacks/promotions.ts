/** The branches on which edits are offered, and whose each is. */

import { hash } from 'node:crypto';
import { hostname } from 'node:os';
import { at, tryGit } from '@ctxgraph/workspace';
import { authorIn, TRAILER } from '../sealed-commit';
import type { Upstream } from './upstream';

const PROMOTIONS = 'ctx/promote/';

/** After a fetch. */
export function promotedBranches({ repository }: Upstream): string[] {
  return repository
    .run(['for-each-ref', '--format=%(refname:lstrip=2)', `refs/heads/${PROMOTIONS}`])
    .toString()
    .split('\n')
    .filter(Boolean);
}

/** After a fetch: this person's branch for these paths, which are in order. */
export function branchFor(upstream: Upstream, paths: string[]): string {
  const stem = at(paths, 0)
    .replace(/\.[^/]*$/, '')
    .replace(/\W+/g, '-');
  const start = `${PROMOTIONS}${stem}-${hash('sha1', paths.join()).slice(0, 4)}`;
  const promoter = promoterOf(upstream.root);
  const usual = `${start}-${promoter}`;
  // Containers and shared machines give two people the same host and folder.
  const personal = `${start}-${hash('sha1', authorIn(upstream.root).email).slice(0, 6)}-${promoter}`;
  const has = (branch: string): boolean => upstream.commitAt(`refs/heads/${branch}`) !== undefined;
  return has(personal) || (has(usual) && !isOwnBranch(upstream, usual)) ? personal : usual;
}

/** Whether this person began the branch, from this workspace. */
export function isOwnBranch({ root, repository }: Upstream, branch: string): boolean {
  if (!branch.endsWith(`-${promoterOf(root)}`)) return false;
  const args = ['-1', '--no-show-signature', '--format=%ae', `--grep=${TRAILER}`];
  const author = repository.ask('log', ...args, `refs/heads/${branch}`, '--');
  return !author || author === authorIn(root).email;
}

function promoterOf(root: string): string {
  const email = tryGit(root, 'config', 'user.email') ?? '';
  return hash('sha1', `${email} ${hostname()} ${root}`).slice(0, 6);
}
