/** Real workspaces outside the checkout, with the packed tarball installed. */

import { chmodSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  environment,
  git,
  REPOSITORY,
  run,
  scratchFolder,
  succeed,
  write,
  type Tree,
} from '@ctxgraph/testing';
import { afterAll } from 'vitest';

/** Exact, so that a new release of a runner cannot break an old commit. */
export const VERSIONS = {
  nx: '24.1.1',
  olderNx: '22.7.12',
  turbo: '2.11.14',
  olderTurbo: '2.5.8',
  vitest: '4.1.12',
  /** This and AVA need a newer Node than we do. */
  newerVitest: '5.1.2',
  ava: '8.6.0',
  jest: '30.5.2',
  mocha: '12.0.3',
  tsJest: '29.4.15',
  tsx: '4.23.16',
  typescript: '5.9.3',
  playwright: '1.66.1',
  /** The last with the Jest executor. */
  nxJest: '23.3.0',
  node: '22.24.0',
  bun: '1.5.0',
  pnpm: '10.34.10',
  yarnClassic: '1.22.22',
  yarn: '4.18.1',
  /** The last for Node 20. */
  verdaccio: '6.8.0',
  publint: '0.3.25',
  areTheTypesWrong: '0.18.5',
};

export type PackageManager = 'npm' | 'pnpm';

/** Call at the top of a test file or suite: its folders are removed when that ends. */
export function scratchFolders(): () => string {
  const folders: string[] = [];
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  });
  return () => folders[folders.push(scratchFolder()) - 1] ?? '';
}

/** Packs what is in `dist/` now. */
export function pack(into: string, from = REPOSITORY): string {
  const name = succeed(from, [
    'npm',
    'pack',
    '--ignore-scripts',
    '--silent',
    '--pack-destination',
    into,
  ]);
  return join(into, name.trim());
}

/** With no packages, brings the install and the lockfile in line with the manifests. */
export function install(root: string, packageManager: PackageManager, ...packages: string[]): void {
  const adding = packages.length > 0;
  const args =
    packageManager === 'npm'
      ? ['install', '--save-dev', '--no-audit']
      : adding
        ? ['add', '--save-dev', '--workspace-root']
        : ['install', '--no-frozen-lockfile'];
  fromCacheIfCurrent(root, [packageManager, ...args, '--ignore-scripts', ...packages], {
    env: withPnpm(root),
  });
}

export function npmInstall(root: string, ...packages: string[]): void {
  fromCacheIfCurrent(root, ['npm', 'install', '--save-dev', '--no-audit', ...packages]);
}

/** A cached list of versions may lack one that a newer package asks for. */
function fromCacheIfCurrent(
  root: string,
  command: string[],
  options?: Parameters<typeof run>[2],
): void {
  if (run(root, [...command, '--prefer-offline'], options).status !== 0)
    succeed(root, command, options);
}

/** Installs tools into an empty folder. @returns the folder of their commands. */
export function installTools(folder: string, ...packages: string[]): string {
  write(folder, { 'package.json': {} });
  npmInstall(folder, ...packages);
  return join(folder, 'node_modules/.bin');
}

/** The checkout's pnpm, and nothing else of its binaries. */
export function withPnpm(root: string): Record<string, string> {
  write(root, {
    '.git/bin/pnpm': `#!/bin/sh\nexec node "${join(REPOSITORY, 'node_modules/pnpm/bin/pnpm.cjs')}" "$@"\n`,
  });
  chmodSync(join(root, '.git/bin/pnpm'), 0o755);
  return { PATH: `${join(root, '.git/bin')}:${environment().PATH}` };
}

export function createRepository(root: string, tree: Tree): string {
  write(root, { '.gitignore': 'node_modules\ndist\n.nx\n.turbo\n', ...tree });
  git(root, 'init', '--quiet', '--initial-branch=main');
  commitAll(root);
  return root;
}
