/** Stages the documents for a commit, made from what is staged and from nothing else. */

import { existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { planIndex, type Plan } from '@ctxgraph/documents';
import { askNx, buildGraph, findNx, type Graph } from '@ctxgraph/graph';
import { git, gitWith, readWorkspace } from '@ctxgraph/workspace';

/** Call before `plan`, the working tree's, is applied. */
export async function stageDocuments(
  { workspace: { root, files } }: Graph,
  plan: Plan,
): Promise<void> {
  const isAllStaged =
    git(root, 'ls-files', '--modified', '--others', '--exclude-standard').length === 0;
  const { changes } = isAllStaged ? plan : await planForIndex(root);
  const modes = new Map(
    git(root, 'ls-files', '--stage', '-z')
      .toString()
      .split('\0')
      .map((entry) => [entry.slice(entry.indexOf('\t') + 1), entry.slice(0, 6)]),
  );
  const prefix = git(root, 'rev-parse', '--show-prefix').toString().trim();
  const entries = changes
    .filter(({ path }) => modes.has(path) || !files.isIgnored(path))
    .map(({ path, after }) => {
      if (!after)
        return `0 ${'0'.repeat(blob(root, path, Buffer.alloc(0)).length)}\t${prefix}${path}\0`;
      return `${modes.get(path) ?? '100644'} ${blob(root, path, after)}\t${prefix}${path}\0`;
    });
  for (const GIT_INDEX_FILE of indexFiles()) {
    gitWith(root, ['update-index', '-z', '--index-info'], {
      env: { GIT_INDEX_FILE },
      input: entries.join(''),
    });
  }
}

/** `git commit PATH` commits from a temporary index, and has the next real one waiting beside it. */
function indexFiles(): (string | undefined)[] {
  const given = process.env.GIT_INDEX_FILE;
  const next = given?.replace(/next-index-\d+\.lock$/, 'index.lock');
  return next !== undefined && next !== given && existsSync(next) ? [given, next] : [given];
}

function blob(root: string, path: string, input: Buffer): string {
  return gitWith(root, ['hash-object', '-w', '--stdin', `--path=${path}`], { input })
    .toString()
    .trim();
}

/** Unstaged text may be a note, a fragment or a comment, so the plan is made in a copy of the index. */
async function planForIndex(root: string): Promise<Plan> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'ctx-staged-')));
  try {
    git(root, 'checkout-index', '--all', `--prefix=${scratch}/`);
    const copy = resolve(scratch, git(root, 'rev-parse', '--show-prefix').toString().trim());
    // Shared rule sets may be installed packages.
    if (existsSync(join(root, 'node_modules')) && !existsSync(join(copy, 'node_modules'))) {
      symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
    }
    const workspace = await readWorkspace(copy);
    const nxGraph = workspace.tooling.nxJson && findNx(root) ? await askNx(root) : undefined;
    return await planIndex(await buildGraph(workspace, { nxGraph, writeCache: false }));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
