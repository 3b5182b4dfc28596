/** Unstaged text may be a note, a fragment or a comment, so a commit's plan is made in a copy of the index. */

import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { planIndex, type Plan } from '@ctxgraph/documents';
import { askNx, buildGraph, findNx } from '@ctxgraph/graph';
import { gitWith, inCopyOf, readWorkspace, tryGit } from '@ctxgraph/workspace';
import type { GitIndex } from './git-index';

const SUBMODULE = '160000';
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
  return inCopyOf(root, commit.toString().trim(), async (copy) => {
    for (const [path, { mode, blob }] of index.entries)
      if (mode === SUBMODULE) await copySubmodule(join(root, path), blob, join(copy, path));
    const workspace = await readWorkspace(copy);
    const nxGraph = workspace.tooling.nxJson && findNx(root) ? await askNx(root) : undefined;
    return planIndex(await buildGraph(workspace, { nxGraph, writeCache: false }));
  });
}

async function copySubmodule(folder: string, commit: string, destination: string): Promise<void> {
  if (!existsSync(join(folder, '.git'))) return;
  const isFetched = tryGit(folder, 'cat-file', '-e', commit) !== undefined;
  const wanted = isFetched ? commit : tryGit(folder, 'rev-parse', 'HEAD');
  if (wanted === undefined) return;
  await inCopyOf(folder, wanted, (copy) => {
    cpSync(copy, destination, { recursive: true, verbatimSymlinks: true });
    return Promise.resolve();
  });
}
