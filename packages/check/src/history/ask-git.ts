/** Questions about the past. Without git, a repository or the objects, the answer is `undefined`. */

import { hash } from 'node:crypto';
import {
  decodeText,
  gitWith,
  InputError,
  readCache,
  writeCache,
  type GitOptions,
} from '@ctxgraph/workspace';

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

/** The same as text. What is asked about a commit has one answer for good, which is cached. */
export function askAbout(root: string, commit: Commit, args: string[]): string | undefined {
  const name = `past-${hash('sha1', args.join('\0')).slice(0, 16)}`;
  const cached = commit === undefined ? undefined : readCache(root, name);
  if (cached !== undefined) return cached;
  const output = askGit(root, args);
  const text = output && decodeText(output);
  if (commit !== undefined && text !== undefined) writeCache(root, name, text, []);
  return text;
}

/** The last revision without a change. */
export function before(commit: Commit): string {
  return commit === undefined ? 'HEAD' : `${commit}^`;
}
