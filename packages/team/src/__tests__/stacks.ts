/** A stack in a bare repository, and workspaces that use it. */

import {
  commitAll,
  CTX,
  ctx,
  folderWith,
  git,
  monorepo,
  read,
  succeed,
  write,
  type Tree,
} from '@ctxgraph/testing';
import type { StackStatus } from '../stacks/status';

export const CORE = '.agents/stacks/core';
export const RULE = `${CORE}/testing.agents.md`;
export const TEXT = '## Testing\n\nFirst.\n\nSecond.\n\nThird.\n\nFourth.\n';

export interface Stack {
  remote: string;
  /** The checkout from which it is published. */
  origin: string;
  publish: (changes: Tree, ...flags: string[]) => void;
}

export function stack(tree: Tree = {}, format = 'sha1'): Stack {
  const [origin, remote] = [folderWith({}), folderWith({})];
  const init = ['init', '--quiet', '--initial-branch=main', `--object-format=${format}`];
  git(origin, ...init);
  git(remote, ...init, '--bare');
  const publish = (changes: Tree, ...flags: string[]): void => {
    write(origin, changes);
    git(origin, 'add', '--all', '--force');
    git(origin, 'commit', '--quiet', '--message', 'Change', ...flags);
    git(origin, 'push', '--quiet', '--force', remote, 'main');
  };
  publish({ 'testing.agents.md': TEXT, ...tree });
  return { remote, origin, publish };
}

/** Synced and committed. */
export function workspaceOn(remote: string, tree: Tree = {}, format = 'sha1'): string {
  const config = `stacks: [{ name: core, git: "${remote}" }]`;
  const root = folderWith(monorepo({ lib: {} }, { 'ctx.config.yaml': config, ...tree }));
  git(root, 'init', '--quiet', '--initial-branch=main', `--object-format=${format}`);
  commitAll(root);
  succeed(root, ['node', CTX, 'stack', 'sync']);
  commitAll(root);
  return root;
}

export function cloneOf(root: string, ...flags: string[]): string {
  const clone = folderWith({});
  git(clone, 'clone', '--quiet', ...flags, root, '.');
  return clone;
}

export function edit(root: string, from: string, to: string, path = RULE): void {
  write(root, { [path]: read(root, path).replace(from, to) });
}

export function statusOf(root: string): StackStatus | undefined {
  const { stdout } = ctx(root, 'stack', 'status', '--json');
  return (JSON.parse(stdout) as { stacks: StackStatus[] }).stacks[0];
}

/** The branches that were promoted to a stack. */
export function offersIn(remote: string): string[] {
  const listed = git(remote, 'for-each-ref', '--format=%(refname:short)', 'refs/heads/ctx');
  return listed.split('\n').filter(Boolean);
}
