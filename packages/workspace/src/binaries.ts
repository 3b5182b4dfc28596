/** How to start what a workspace has installed. */

import { asString } from './json';
import type { Workspace } from './read-workspace';
import type { PackageManager } from './tooling';

/** A program and its arguments. */
export type Words = [string, ...string[]];

/** None of these downloads anything: the npm package named `ctx` is someone else's. */
const RUN_INSTALLED: Record<PackageManager, Words> = {
  npm: ['npx', '--no-install'],
  pnpm: ['pnpm', 'exec'],
  yarn: ['yarn'],
  bun: ['bun', 'run'],
};

const RUN_TASK_RUNNER: Record<PackageManager, Words> = {
  ...RUN_INSTALLED,
  npm: ['npx'],
  pnpm: ['pnpm'],
};

/** Whether there is a place to install packages at the root. Without one, `ctx` is on the `PATH`. */
export function hasPackages({ manifest, tooling }: Workspace): boolean {
  return manifest !== undefined || tooling.nxJson !== undefined || tooling.packageGlobs.length > 0;
}

export function binary(workspace: Workspace, name: string): Words {
  const { tooling } = workspace;
  return name === 'ctx' && !hasPackages(workspace)
    ? [name]
    : [...RUN_INSTALLED[tooling.packageManager], name];
}

/** Yarn 2 and later hide the root's binaries from the packages. */
export function pinsYarnBerry({ manifest }: Workspace): boolean {
  return /^yarn@(?!1\.)/.test(asString(manifest?.json.packageManager) ?? '');
}

/** Like {@link binary}, from any folder. */
export function binaryAnywhere(workspace: Workspace, name: string): string[] {
  return pinsYarnBerry(workspace) ? ['yarn', 'run', '-T', name] : binary(workspace, name);
}

export function taskRunner(workspace: Workspace, name: 'nx' | 'turbo'): string[] {
  const { manifest, tooling } = workspace;
  if (name === 'nx' && tooling.nxJson?.installation !== undefined) return ['./nx'];
  // A script of the same name would be run instead, unless it only stands for the tool.
  const isShadowed = (manifest?.scripts[name] ?? name) !== name;
  return isShadowed ? binary(workspace, name) : [...RUN_TASK_RUNNER[tooling.packageManager], name];
}

export function hasTurboTask({ tooling, manifest }: Workspace, task: string): boolean {
  return (
    tooling.turboTasks?.includes(task) === true && manifest?.dependencies.has('turbo') === true
  );
}

/** The tool that installs a workspace. */
export function installerOf({ tooling, manifest }: Workspace): string {
  return tooling.isRush ? 'rush' : manifest?.json.isDeno ? 'deno' : tooling.packageManager;
}
