/** Heavy tools, which are installed when they are first needed so that `npm ci` stays quick. */

import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const REPOSITORY = join(import.meta.dirname, '../..');
/** Git ignores this folder. It lies in the checkout, so that the tools find our own Vitest. */
export const TOOLS = join(REPOSITORY, '.tools');

/** @param packages each as `name@version`. */
export function install(packages: string[]): void {
  const flags = ['--save-exact', '--legacy-peer-deps', '--prefer-offline', '--ignore-scripts'];
  execFileSync('npm', ['install', '--loglevel=error', '--prefix', TOOLS, ...flags, ...packages], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** Runs a tool in the checkout, and takes over its exit code. */
export function runScript(script: string, args: string[], env: NodeJS.ProcessEnv = {}): void {
  const { status, error } = spawnSync(process.execPath, [script, ...args], {
    cwd: REPOSITORY,
    env: { ...process.env, ...env },
    stdio: 'inherit',
  });
  if (error) throw error;
  process.exitCode = status ?? 1;
}
