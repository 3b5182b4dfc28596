/** Remote caches on loopback, each in a process of its own and stopped when the test ends. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { environment, REPOSITORY } from '@ctxgraph/testing';
import { onTestFinished, vi } from 'vitest';

const HOST = '127.0.0.1';

/** @returns the environment that points the runner at it. */
export async function startRemoteCache(
  runner: 'nx' | 'turbo',
  storage: string,
): Promise<Record<string, string>> {
  const port = await freePort();
  const url = `http://${HOST}:${port}`;
  const script = join(
    REPOSITORY,
    runner === 'nx' ? 'e2e/nx-cache-server.js' : 'node_modules/turborepo-remote-cache/dist/cli.js',
  );
  const settings = {
    HOST,
    PORT: String(port),
    TURBO_TOKEN: 'test',
    STORAGE_PATH: storage,
    STORAGE_PATH_USE_TMP_FOLDER: 'false',
  };
  const server = spawn(process.execPath, [script], { env: environment(settings), stdio: 'ignore' });
  onTestFinished(() => void server.kill('SIGKILL'));
  await vi.waitFor(() => fetch(url), { timeout: 60_000, interval: 200 });
  return runner === 'nx'
    ? { NX_SELF_HOSTED_REMOTE_CACHE_SERVER: url }
    : { TURBO_API: url, TURBO_TOKEN: 'test', TURBO_TEAM: 'test' };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
