/** Lays a workspace out on disk with the tarball installed, and no download. */

import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  commitAll,
  git,
  linkTo,
  read,
  REPOSITORY,
  run,
  succeed,
  write,
  type Outcome,
  type Tree,
} from '@ctxgraph/testing';
import type { Runner } from './release';

export const GIT_HOOK = '.git/hooks/pre-commit';
export const INSTALLED = 'node_modules/ctx';

export interface Manifest {
  bin: Record<string, string>;
  exports: Record<string, string | Record<string, string>>;
  dependencies: Record<string, string>;
  generators: string;
  executors: string;
}

export function readManifest(root: string): Manifest {
  return JSON.parse(read(root, `${INSTALLED}/package.json`)) as Manifest;
}

export function openWorkspace(root: string, runner: Runner, tree: Tree, tarball: string): string {
  const { [GIT_HOOK]: hook, ...files } = tree;
  write(root, files);
  install(root, runner, tarball);
  git(root, 'init', '--quiet', '--initial-branch=main');
  commitAll(root);
  git(root, 'tag', 'opened');
  // After the commit, or the hook would rewrite the documents before any test saw them.
  if (hook !== undefined) {
    write(root, { [GIT_HOOK]: hook });
    chmodSync(join(root, GIT_HOOK), 0o755);
  }
  return root;
}

/** Back to the files as they were opened. Caches stay, as they would for a user. */
export function restore(root: string): void {
  git(root, 'reset', '--quiet', '--hard', 'opened');
  git(root, 'clean', '--quiet', '--force', '-d');
}

/** Runs a binary that is installed in the workspace. */
export function exec(root: string, name: string, ...args: string[]): Outcome {
  return run(root, [binary(root, name), ...args]);
}

/** The same for one that must succeed, returning what it printed. */
export function output(root: string, name: string, ...args: string[]): string {
  return succeed(root, [binary(root, name), ...args]);
}

function binary(root: string, name: string): string {
  return join(root, 'node_modules/.bin', name);
}

function install(root: string, runner: Runner, tarball: string): void {
  mkdirSync(join(root, INSTALLED), { recursive: true });
  succeed(join(root, INSTALLED), ['tar', '-xzf', tarball, '--strip-components=1']);

  const { bin, dependencies } = readManifest(root);
  for (const name of [runner, `.bin/${runner}`, ...Object.keys(dependencies)]) {
    write(root, { [`node_modules/${name}`]: linkTo(join(REPOSITORY, 'node_modules', name)) });
  }
  for (const [name, path] of Object.entries(bin)) {
    write(root, { [`node_modules/.bin/${name}`]: linkTo(join(root, INSTALLED, path)) });
  }
}
