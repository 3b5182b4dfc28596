/** What changed since a branch left its base, the working tree included. */

import {
  compareText,
  decodeText,
  didYouMean,
  fields,
  git,
  InputError,
  noteName,
  tryGit,
} from '@ctxgraph/workspace';
import { seeingHiddenEdits } from './hidden-edits';

export interface FileChange {
  /** `undefined` for a file that was added. */
  before: string | undefined;
  /** `undefined` for one that was deleted. */
  after: string | undefined;
}

export interface Changes {
  /** Where the branch left its base. */
  commit: string;
  files: FileChange[];
  textBefore: (path: string) => string;
}

export function changesSince(root: string, ref: string): Changes {
  const base = mergeBase(root, ref);
  const diff = ['diff', '--name-status', '--relative', '-z', base];
  const listed = seeingHiddenEdits(root, (run) => {
    try {
      return fields(run([...diff, '--find-renames', '--']));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Finding renames reads old contents, which a partial clone may lack.
      return fields(run([...diff, '--no-renames', '--']));
    }
  });
  listed.forEach(noteName);
  const files: FileChange[] = [];
  for (let status = listed.shift(); status !== undefined; status = listed.shift()) {
    const path = listed.shift();
    const after = /^[RC]/.test(status) ? listed.shift() : path;
    files.push({
      before: /^[AC]/.test(status) ? undefined : path,
      after: status === 'D' ? undefined : after,
    });
  }
  const untracked = fields(
    git(
      root,
      'ls-files',
      '-z',
      '--others',
      '--exclude-standard',
      '--exclude=node_modules/',
      '--exclude=.ctx/',
      '--exclude=.nx/',
      '--exclude=.turbo/',
    ),
  );
  files.push(...untracked.map((after) => ({ before: undefined, after })));
  return {
    commit: base,
    files: files.sort((a, b) => compareText(a.after ?? a.before ?? '', b.after ?? b.before ?? '')),
    textBefore: (path) => decodeText(git(root, 'cat-file', 'blob', `${base}:./${path}`)),
  };
}

function mergeBase(root: string, ref: string): string {
  if (tryGit(root, 'rev-parse', '--verify', 'HEAD') === undefined) {
    throw new InputError('A base needs a git repository with at least one commit.');
  }
  const commit = tryGit(root, 'rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`);
  if (commit === undefined) {
    const refs = tryGit(root, 'for-each-ref', '--format=%(refname:short)')?.split('\n') ?? [];
    const trunk = refs.find((name) => /^(origin\/)?(main|master)$/.test(name));
    const advice =
      tryGit(root, 'rev-parse', '--is-shallow-repository') === 'true'
        ? ' The clone is shallow: fetch that ref and its history first.'
        : didYouMean(ref, refs) || (trunk ? ` It has "${trunk}".` : '');
    throw new InputError(`The base "${ref}" is no commit in this clone.${advice}`);
  }
  const base = tryGit(root, 'merge-base', commit, 'HEAD');
  if (base === undefined) {
    throw new InputError(
      `"${ref}" and HEAD share no commit. In a shallow clone, fetch more: git fetch --deepen=100`,
    );
  }
  return base;
}
