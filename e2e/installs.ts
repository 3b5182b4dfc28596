/** Real workspaces outside the checkout, with the packed tarball installed. */

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  git,
  REPOSITORY,
  scratchFolder,
  succeed,
  write,
  type Tree,
} from '@ctxgraph/testing';
import { afterAll } from 'vitest';

/** Exact, so that a new release of a runner cannot break an old commit. */
export const VERSIONS = { nx: '24.1.1' };

/** Call at the top of a test file or suite: its folders are removed when that ends. */
export function scratchFolders(): () => string {
  const folders: string[] = [];
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  });
  return () => folders[folders.push(scratchFolder()) - 1] ?? '';
}

/** Packs what is in `dist/` now. */
export function pack(into: string): string {
  const name = succeed(REPOSITORY, [
    'npm',
    'pack',
    '--ignore-scripts',
    '--silent',
    '--pack-destination',
    into,
  ]);
  return join(into, name.trim());
}

export function npmInstall(root: string, ...packages: string[]): void {
  succeed(root, ['npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', ...packages]);
}

export function createRepository(root: string, tree: Tree): string {
  write(root, { '.gitignore': 'node_modules\ndist\n.nx\n.turbo\n', ...tree });
  git(root, 'init', '--quiet', '--initial-branch=main');
  commitAll(root);
  return root;
}
