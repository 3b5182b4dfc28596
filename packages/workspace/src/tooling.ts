/** Which package manager and task runner a workspace uses, judged by its committed files. */

import { InputError } from './errors';
import type { Files } from './files';
import {
  asArray,
  asObject,
  asString,
  asStringMap,
  asStrings,
  isObject,
  type JsonObject,
} from './json';
import { loadYaml } from './load-yaml';
import { readDeno, readManifest, type Manifest } from './manifest';
import { joinPath } from './paths';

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
  /** Rush installs for all its projects, and the package manager knows of no workspace. */
  isRush: boolean;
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
  const rush = files.readJson('rush.json');
  const rushFolders = asArray(rush?.projects).flatMap((project) =>
    asStrings(asObject(project).projectFolder),
  );
  const deno = readDeno(files, '.')?.workspace;
  const settings = { ...workspaces, ...pnpm };
  return {
    packageManager: packageManagerIn(files, '.'),
    packageGlobs: [
      ...asStrings(settings.packages ?? files.readJson('lerna.json')?.packages),
      ...rushFolders,
      ...asStrings(asObject(deno).members ?? deno),
    ],
    isRush: rush !== undefined,
    overrides: asStringMap(
      pnpm.overrides ?? asObject(json.pnpm).overrides ?? json.resolutions ?? json.overrides,
    ),
    catalogs: { default: settings.catalog, ...asObject(settings.catalogs) },
    nxJson: files.readJson('nx.json'),
    turboTasks: turbo && Object.keys(asObject(turbo.tasks ?? turbo.pipeline)),
  };
}

/** The globs of a workspace inside this one, from the root. */
export async function nestedGlobs(files: Files, folder: string): Promise<string[]> {
  const { workspaces } = readManifest(files, folder)?.json ?? {};
  const globs =
    (await readPnpmWorkspace(files, folder)).packages ??
    asObject(workspaces).packages ??
    workspaces;
  return asStrings(globs).map((glob) => glob.replace(/^!?/, (negation) => `${negation}${folder}/`));
}

async function readPnpmWorkspace(files: Files, folder = '.'): Promise<JsonObject> {
  const path = joinPath(folder, 'pnpm-workspace.yaml');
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

export function packageManagerIn(files: Files, folder: string): PackageManager {
  const json = files.readJson(joinPath(folder, 'package.json')) ?? {};
  const stated =
    asString(json.packageManager)?.split('@')[0] ??
    asObject(asObject(json.devEngines).packageManager).name;
  return (
    PACKAGE_MANAGERS.find((name) => name === stated) ??
    Object.entries(LOCKFILES).find(([lockfile]) => files.has(joinPath(folder, lockfile)))?.[1] ??
    (files.has(joinPath(folder, 'pnpm-workspace.yaml')) ? 'pnpm' : 'npm')
  );
}
