import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CONFIG_FILES } from './config';
import { InputError } from './errors';
import { DENO_MANIFESTS } from './manifest';
import { readText } from './text';
import { LOCKFILES } from './tooling';

const ROOT_FILES = ['nx.json', 'pnpm-workspace.yaml', 'lerna.json', 'rush.json', ...CONFIG_FILES];

/** Whether a folder declares a workspace of its own. */
export function isWorkspaceRoot(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  // Matched as text, so that a malformed manifest is reported by the code that reads it.
  return (
    holds(folder, ROOT_FILES) ||
    DENO_MANIFESTS.some(
      (name) =>
        holds(folder, [name]) && /"workspace"\s*:\s*[[{]/.test(readText(join(folder, name))),
    ) ||
    (existsSync(manifest) && /"workspaces"\s*:\s*[[{]/.test(readText(manifest)))
  );
}

/** The closest workspace around a folder, or else the package around it. Never leaves a repository. */
export function findRoot(cwd: string): string {
  const start = resolve(cwd);
  if (!statSync(start, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${start} is not a folder.`);
  }
  const folders: string[] = [];
  for (let folder = realpathSync(start); !folders.includes(folder); folder = dirname(folder)) {
    if (isWorkspaceRoot(folder)) return folder;
    folders.push(folder);
    if (holds(folder, ['.git'])) break;
  }
  const packages = folders.filter((folder) => holds(folder, ['package.json', ...DENO_MANIFESTS]));
  const root =
    packages.find((folder) => holds(folder, ['.git', ...Object.keys(LOCKFILES)])) ?? packages[0];
  if (root === undefined) {
    throw new InputError(
      `No package.json or nx.json in ${start} or above it. Run ctx inside a workspace, or pass --cwd.`,
    );
  }
  return root;
}

function holds(folder: string, names: string[]): boolean {
  return names.some((name) => existsSync(join(folder, name)));
}
