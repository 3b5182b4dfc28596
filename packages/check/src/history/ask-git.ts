/** Questions about the past. Without git, a repository or the objects, the answer is `undefined`. */

import { gitWith, InputError, type GitOptions } from '@ctxgraph/workspace';

/** A partial clone would otherwise download what it lacks. */
const OFFLINE = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_OPTIONAL_LOCKS: '0' };

/** The commit that made a change. `undefined` stands for the working tree. */
export type Commit = string | undefined;

export function askGit(root: string, args: string[], options: GitOptions = {}): Buffer | undefined {
  try {
    return gitWith(root, args, { ...options, env: { ...OFFLINE, ...options.env } });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The last revision without a change. */
export function before(commit: Commit): string {
  return commit === undefined ? 'HEAD' : `${commit}^`;
}
