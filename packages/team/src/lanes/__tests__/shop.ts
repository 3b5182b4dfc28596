/** What the tests of adding and removing lanes share. */

import { join } from 'node:path';
import { readLanes } from '@ctxgraph/ask';
import { commitAll, CTX, folderWith, git, succeed, write, type Tree } from '@ctxgraph/testing';

/** A repository in a folder of its own, since the worktrees stand beside it. */
export function shop(tree: Tree = {}): string {
  const root = join(folderWith({}), 'shop');
  write(root, {
    'package.json': { name: 'shop' },
    '.gitignore': 'node_modules\nlocal\n.env\n',
    'api/a.txt': 'a\n',
    'web/b.txt': 'b\n',
    ...tree,
  });
  git(root, 'init', '--quiet', '--initial-branch=main');
  commitAll(root);
  return root;
}

export function withLane(root = shop()): { root: string; lane: string } {
  succeed(root, [process.execPath, CTX, 'lane', 'add', 'api=api/']);
  return { root, lane: `${root}.lanes/api` };
}

export function laneNames(root: string): string[] {
  return readLanes(root).map(({ name }) => name);
}
