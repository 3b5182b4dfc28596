import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { isAwac } from './awac';
import { CONFIG_FILES } from './config';
import { hasCode, InputError } from './errors';
import { DENO_MANIFESTS } from './manifest';
import { didYouMean } from './suggest';
import { fileMatches } from './text';
import { LOCKFILES } from './tooling';
import { allowReading } from './trust';

const ROOT_FILES = ['nx.json', 'pnpm-workspace.yaml', 'lerna.json', 'rush.json', ...CONFIG_FILES];

const OTHER_MANIFEST =
  /^(Cargo\.toml|go\.(mod|work)|pyproject\.toml|setup\.py|pom\.xml|(settings|build)\.gradle(\.kts)?|pubspec\.yaml|CMakeLists\.txt)$|\.((cs|fs|vb)proj|slnx?)$/;

/** Whether a folder declares a workspace of its own. */
export function isWorkspaceRoot(folder: string): boolean {
  // Matched as text, so that a malformed manifest is reported by the code that reads it.
  return (
    holds(folder, ROOT_FILES) ||
    isAwac(folder) ||
    DENO_MANIFESTS.some((name) => fileMatches(join(folder, name), /"workspace"\s*:\s*[[{]/)) ||
    fileMatches(join(folder, 'package.json'), /"workspaces"\s*:\s*[[{]/)
  );
}

/** The closest workspace around a folder, or else the package around it. Never leaves a repository. */
export function findRoot(cwd: string): string {
  const root = searchRoot(cwd);
  allowReading(root);
  return root;
}

function searchRoot(cwd: string): string {
  const start = resolve(cwd);
  if (!statSync(start, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${start} is not a folder.${nearestFolder(start)}`);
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
  const top = otherRoot(folders);
  // A package keeps its own documents, until the repository around it has some.
  const found = root === undefined || (top !== undefined && hasDocuments(top)) ? top : root;
  if (found === undefined) {
    throw new InputError(
      `No package.json, other manifest or git repository in ${start} or above it. Run ctx inside a workspace, or pass --cwd.`,
    );
  }
  return found;
}

/** Without a `package.json` at the top: the repository, or else the outermost folder of a build. */
function otherRoot(folders: string[]): string | undefined {
  const own = folders.filter(
    (folder) => folder !== homedir() && folder !== tmpdir() && folder !== dirname(folder),
  );
  const hasManifest = (folder: string): boolean =>
    namesIn(folder).some((name) => OTHER_MANIFEST.test(name));
  const holdsBuilds = (folder: string): boolean =>
    namesIn(folder).some(
      (name) => hasManifest(join(folder, name)) && !holds(join(folder, name), ['.git']),
    );
  const top =
    own.find((folder) => holds(folder, ['.git'])) ??
    own.findLast(hasManifest) ??
    own.slice(0, 1).find(holdsBuilds);
  return top === undefined || holds(top, ['package.json', ...DENO_MANIFESTS]) ? undefined : top;
}

function hasDocuments(folder: string): boolean {
  return fileMatches(join(folder, 'AGENTS.md'), /<!-- ctx:begin -->/);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP')) return [];
    throw error;
  }
}

function holds(folder: string, names: string[]): boolean {
  return names.some((name) => existsSync(join(folder, name)));
}

/** Advice for the first part of a path that is mistyped. */
function nearestFolder(path: string): string {
  const parent = dirname(path);
  if (!existsSync(parent)) return nearestFolder(parent);
  if (!statSync(parent).isDirectory()) return '';
  const folders = readdirSync(parent, { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  return didYouMean(
    basename(path),
    folders.map(({ name }) => name),
  );
}
