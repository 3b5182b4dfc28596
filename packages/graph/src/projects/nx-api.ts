/** The workspace's own Nx, whatever its version. */

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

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
  createProjectGraphAsync: (options: { exitOnError: boolean }) => Promise<NxGraph>;
}

/** The folder whose `node_modules` holds Nx. An Nx further up belongs to some other workspace. */
export function findNx(root: string): string | undefined {
  return [root, join(root, '.nx/installation')].find((folder) =>
    existsSync(join(folder, 'node_modules/nx/package.json')),
  );
}

/** Asks Nx in this process, which must have been started in the workspace. */
export async function createNxGraph(root: string): Promise<NxGraph> {
  const require = createRequire(join(findNx(root) ?? root, 'package.json'));
  // `@nx/devkit` re-exports this module. Many workspaces lack the devkit, and each of its majors
  // accepts only neighbouring versions of Nx.
  const nx = require('nx/src/devkit-exports') as NxApi;
  const { nodes, dependencies } = await nx.createProjectGraphAsync({ exitOnError: false });
  return { nodes, dependencies };
}
