import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findNx, usesDaemon } from '@ctxgraph/graph';
import { installedManifest } from '@ctxgraph/setup';
import { asObject, asString } from '@ctxgraph/workspace';

/**
 * Nx's daemon stops when an ignore file changes, at a moment of its own, and a request that is
 * under way then hangs. So after such a change it is stopped and started in order.
 */
export function restartDaemon(root: string): void {
  if (!usesDaemon(root)) return;
  const bin = asString(asObject(installedManifest(findNx(root) ?? root, 'nx')?.bin).nx) ?? '';
  const nx = join(findNx(root) ?? root, 'node_modules/nx', bin);
  for (const order of ['--stop', '--start']) {
    const { status } = spawnSync(process.execPath, [nx, 'daemon', order], {
      cwd: root,
      stdio: 'ignore',
      timeout: 20_000,
    });
    if (status !== 0)
      console.warn(
        `warning: "nx daemon ${order}" failed. The next command of Nx starts the daemon.`,
      );
  }
}
