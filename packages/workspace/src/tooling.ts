/** Which package manager and task runner a workspace uses, judged by its committed files. */

import { InputError } from './errors';
import type { Files } from './files';
import { asObject, asString, asStringMap, asStrings, isObject, type JsonObject } from './json';
import { loadYaml } from './load-yaml';
import type { Manifest } from './manifest';

const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const;
export type PackageManager = (typeof PACKAGE_MANAGERS)[number];

export const LOCKFILES: Record<string, PackageManager> = {
  'pnpm-lock.yaml': 'pnpm',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'yarn.lock': 'yarn',
  'package-lock.json': 'npm',
};

export interface Tooling {
  packageManager: PackageManager;
  /** The globs that select the workspace's packages. */
  packageGlobs: string[];
  /** Ranges that replace what any package declares. */
  overrides: Record<string, string>;
  /** Named sets of ranges, for `catalog:` dependencies. */
  catalogs: JsonObject;
  nxJson: JsonObject | undefined;
  /** The tasks in the root `turbo.json`, if there is one. */
  turboTasks: string[] | undefined;
}

export async function readTooling(files: Files, manifest: Manifest | undefined): Promise<Tooling> {
  const json = manifest?.json ?? {};
  const pnpm = await readPnpmWorkspace(files);
  const turbo = files.readJson('turbo.json') ?? files.readJson('turbo.jsonc');
  const workspaces = isObject(json.workspaces) ? json.workspaces : { packages: json.workspaces };
  const settings = { ...workspaces, ...pnpm };
  return {
    packageManager: detectPackageManager(files, json),
    packageGlobs: asStrings(settings.packages ?? files.readJson('lerna.json')?.packages),
    overrides: asStringMap(
      pnpm.overrides ?? asObject(json.pnpm).overrides ?? json.resolutions ?? json.overrides,
    ),
    catalogs: { default: settings.catalog, ...asObject(settings.catalogs) },
    nxJson: files.readJson('nx.json'),
    turboTasks: turbo && Object.keys(asObject(turbo.tasks ?? turbo.pipeline)),
  };
}

async function readPnpmWorkspace(files: Files): Promise<JsonObject> {
  const path = 'pnpm-workspace.yaml';
  if (!files.has(path)) return {};
  const text = files.read(path);
  const known = files.memory.recall(path, text);
  if (isObject(known)) return known;
  const { parseYaml } = await loadYaml();
  const { value, lineOf } = parseYaml(path, text);
  if (value !== null && !isObject(value)) {
    throw new InputError(`${path}:1: expected settings, such as "packages:".`);
  }
  const settings = asObject(value);
  if (!Array.isArray(settings.packages ?? [])) {
    throw new InputError(`${path}:${lineOf(['packages'])}: "packages" must be a list of globs.`);
  }
  const catalogs = Object.entries(asObject(settings.catalogs));
  const used = Object.entries({
    packages: asStrings(settings.packages),
    overrides: asStringMap(settings.overrides),
    catalog: asStringMap(settings.catalog),
    catalogs: Object.fromEntries(catalogs.map(([name, ranges]) => [name, asStringMap(ranges)])),
  });
  return files.memory.keep(path, text, Object.fromEntries(used.filter(([key]) => settings[key])));
}

function detectPackageManager(files: Files, json: JsonObject): PackageManager {
  const stated =
    asString(json.packageManager)?.split('@')[0] ??
    asObject(asObject(json.devEngines).packageManager).name;
  return (
    PACKAGE_MANAGERS.find((name) => name === stated) ??
    Object.entries(LOCKFILES).find(([lockfile]) => files.has(lockfile))?.[1] ??
    (files.has('pnpm-workspace.yaml') ? 'pnpm' : 'npm')
  );
}
