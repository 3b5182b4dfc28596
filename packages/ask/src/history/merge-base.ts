import { didYouMean, InputError, tryGit } from '@ctxgraph/workspace';

/** Where HEAD left a ref. */
export function mergeBase(root: string, ref: string): string {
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
