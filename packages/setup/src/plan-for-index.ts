/** Unstaged text may be a note, a fragment or a comment, so a commit's plan is made in a copy of the index. */

import { planIndex, type Plan } from '@ctxgraph/documents';
import { askNx, buildGraph, hasNx } from '@ctxgraph/graph';
import { gitWith, inCopyOf, readWorkspace } from '@ctxgraph/workspace';
import type { GitIndex } from './git-index';

/** For a commit that is on no branch, and must not fail where git knows no user. */
const IDENTITY = {
  GIT_AUTHOR_NAME: 'ctx',
  GIT_AUTHOR_EMAIL: 'ctx@localhost',
  GIT_COMMITTER_NAME: 'ctx',
  GIT_COMMITTER_EMAIL: 'ctx@localhost',
};

export async function planForIndex(root: string, index: GitIndex): Promise<Plan> {
  const commit = gitWith(root, ['commit-tree', '--no-gpg-sign', '-m', 'index', index.writeTree()], {
    env: IDENTITY,
  });
  const plan = async (copy: string): Promise<Plan> => {
    const workspace = await readWorkspace(copy);
    const nxGraph = hasNx(workspace) ? await askNx(root) : undefined;
    return planIndex(await buildGraph(workspace, { nxGraph, writeCache: false }));
  };
  return inCopyOf(root, commit.toString().trim(), plan, { mayUseSubmoduleHead: true });
}
