/** Remote caches and a package registry on loopback, each in a process of its own. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { environment, REPOSITORY, write } from '@ctxgraph/testing';
import { onTestFinished, vi } from 'vitest';
import { installTools, VERSIONS } from './installs';

const HOST = '127.0.0.1';

/** Stops when the test ends. @returns the environment that points the runner at it. */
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

export interface Registry {
  url: string;
  /** Points npm at it, with a login. */
  env: Record<string, string>;
  stop: () => void;
}

/** Verdaccio without an uplink: it holds only what the test publishes. */
export async function startRegistry(folder: string): Promise<Registry> {
  const bin = installTools(folder, `verdaccio@${VERSIONS.verdaccio}`);
  const address = `${HOST}:${await freePort()}`;
  const url = `http://${address}`;
  write(folder, {
    'verdaccio.json': {
      storage: './storage',
      web: { enable: false },
      packages: { '**': { access: '$all', publish: '$all' } },
    },
    // npm wants a token before it publishes, and Verdaccio takes an unknown one as anonymous.
    npmrc: `//${address}/:_authToken=test\n`,
  });
  const server = spawn(
    join(bin, 'verdaccio'),
    ['--config', join(folder, 'verdaccio.json'), '--listen', address],
    { env: environment(), stdio: 'ignore' },
  );
  const stop = (): void => void server.kill('SIGKILL');
  try {
    await vi.waitFor(() => fetch(`${url}/-/ping`), { timeout: 60_000, interval: 200 });
  } catch (error) {
    stop();
    throw error;
  }
  const env = {
    npm_config_registry: url,
    npm_config_userconfig: join(folder, 'npmrc'),
    npm_config_noproxy: HOST,
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
  return { url, env, stop };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
