/** Turborepo's `--affected` has no list of files to pass over, but it can be told which commit to look at. */

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DOCUMENT_NAMES, gitWith, InputError, temporaryFolder, tryGit } from '@ctxgraph/workspace';

/** For a commit that is on no branch, and must not fail where git knows no user. */
const IDENTITY = ['-c', 'user.name=ctx', '-c', 'user.email=ctx@localhost'];

/** Makes a commit for `TURBO_SCM_HEAD`: `HEAD`, with the documents as they were where the branch began. */
export function headWithoutDocuments(root: string): string {
  const start = branchStart(root);
  const folder = temporaryFolder('head');
  const git = (...args: string[]): string =>
    gitWith(root, args, { env: { GIT_INDEX_FILE: join(folder, 'index') } })
      .toString()
      .trim();
  try {
    git('read-tree', 'HEAD');
    git('reset', '--quiet', start, '--', ...DOCUMENT_NAMES.map((name) => `:(glob)**/${name}`));
    const tree = git('write-tree');
    return git(...IDENTITY, 'commit-tree', '--no-gpg-sign', '-p', 'HEAD', '-m', 'ctx', tree);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The merge base with the branch that Turborepo compares with. */
function branchStart(root: string): string {
  const { TURBO_SCM_BASE: given, GITHUB_BASE_REF: ofPullRequest } = process.env;
  const usual = ofPullRequest ? [ofPullRequest, `origin/${ofPullRequest}`] : ['main', 'master'];
  const bases = given ? [given] : usual;
  for (const base of bases) {
    const commit = tryGit(root, 'merge-base', '--end-of-options', base, 'HEAD');
    if (commit) return commit.trim();
  }
  throw new InputError(
    `Git finds no commit that HEAD shares with ${bases.join(' or ')}. Fetch more history, or set TURBO_SCM_BASE.`,
  );
}
