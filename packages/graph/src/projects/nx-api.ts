/** The workspace's own Nx, whatever its version. */

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isTrusted, type Workspace } from '@ctxgraph/workspace';

/** The part of Nx's project graph that we read. */
export interface NxGraph {
  nodes: Record<
    string,
    {
      name: string;
      data: { root: string; description?: string; tags?: string[]; targets?: object };
    }
  >;
  dependencies: Record<string, { target: string; type: string }[]>;
}

interface NxApi {
  isDaemonEnabled: () => boolean;
  createProjectGraphAsync: (options: { exitOnError: boolean }) => Promise<NxGraph>;
}

/**
 * The folder whose `node_modules` holds Nx. An Nx further up belongs to some other workspace, and
 * in an untrusted workspace there is none to ask, since asking runs its plugins.
 */
export function findNx(root: string): string | undefined {
  if (!isTrusted()) return undefined;
  return [root, join(root, '.nx/installation')].find((folder) =>
    existsSync(join(folder, 'node_modules/nx/package.json')),
  );
}

function loadNx(root: string): NxApi {
  const home = findNx(root) ?? root;
  // Many workspaces lack the devkit, which re-exports this module of Nx.
  const hasDevkit = existsSync(join(home, 'node_modules/@nx/devkit/package.json'));
  const require = createRequire(join(home, 'package.json'));
  return require(hasDevkit && hasOneNx(require) ? '@nx/devkit' : 'nx/src/devkit-exports') as NxApi;
}

/** Asks Nx in this process, which must have been started in the workspace. */
export async function createNxGraph(root: string): Promise<NxGraph> {
  const { nodes, dependencies } = await loadNx(root).createProjectGraphAsync({
    exitOnError: false,
  });
  return { nodes, dependencies };
}

export function usesDaemon(root: string): boolean {
  return loadNx(root).isDaemonEnabled();
}

/** A devkit that came with some plugin may bring an Nx of its own, of another version. */
function hasOneNx(require: NodeJS.Require): boolean {
  const ofDevkit = createRequire(require.resolve('@nx/devkit'));
  return ofDevkit.resolve('nx/package.json') === require.resolve('nx/package.json');
}

/** Whether a workspace uses Nx, and has one that may be asked. */
export function hasNx({ root, tooling }: Workspace): boolean {
  return tooling.nxJson !== undefined && findNx(root) !== undefined;
}
