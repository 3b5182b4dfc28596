/** Sorts the files that git ignores in a checkout by what their loss would mean. */

import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fields, isSecret, leavesWorkspace, nameOf, toWorkspacePath } from '@ctxgraph/workspace';
import { gitIn, type Checkout } from './checkout';

export interface IgnoredFiles {
  secrets: string[];
  repositories: string[];
  /** Notes, logs, local settings and build output: a name does not prove that no person wrote it. */
  others: string[];
}

/** Installs and caches, which only their tool writes. */
const TOOL_FOLDER =
  /^(node_modules|__pycache__|\.(ctx|nx|turbo|next|nuxt|svelte-kit|astro|angular|parcel-cache|pnpm-store|gradle|dart_tool|tox))$/;
const TOOL_MARKS = ['CACHEDIR.TAG', 'pyvenv.cfg'];
const TOOL_FILE = /^(\.DS_Store|Thumbs\.db|\.eslintcache|\.pnp\..*)$|\.(tsbuildinfo|pyc)$/;

/**
 * Leaves out links, installs, caches, and files of which another checkout has a copy.
 * @param other the top of that checkout.
 */
export function ignoredFilesIn(checkout: Checkout, top: string, other: string): IgnoredFiles {
  const found: IgnoredFiles = { secrets: [], repositories: [], others: [] };
  const visitFile = (path: string): void => {
    if (TOOL_FILE.test(nameOf(path)) || hasCopy(top, other, path)) return;
    (isSecret(path) ? found.secrets : found.others).push(path);
  };
  const visit = (path: string): void => {
    const absolute = join(top, path);
    const stats = lstatSync(absolute);
    if (stats.isFile()) visitFile(path);
    if (!stats.isDirectory()) return;
    const names = readdirSync(absolute);
    const inside = names.map((name) => `${path}/${name}`);
    if (names.includes('.git')) found.repositories.push(path);
    else if (TOOL_FOLDER.test(nameOf(path)) || TOOL_MARKS.some((mark) => names.includes(mark))) {
      // Packages ship sample keys, so only the top of such a folder is searched.
      inside.filter((each) => isSecret(each) && isFile(join(top, each))).forEach(visitFile);
      if (nameOf(path) === 'node_modules') found.repositories.push(...clonesAmong(top, inside));
    } else inside.forEach(visit);
  };

  const listed = fields(
    gitIn(checkout, [
      'ls-files',
      '-z',
      '--others',
      '--ignored',
      '--exclude-standard',
      '--directory',
    ]),
  );
  // Git lists a folder in which all is ignored, and then its files too.
  let folder: string | undefined;
  for (const path of listed.sort()) {
    if (folder !== undefined && path.startsWith(folder)) continue;
    if (path.endsWith('/')) folder = path;
    visit(path.replace(/\/$/, ''));
  }
  return found;
}

/** The installed packages that somebody has replaced by a clone, to work on them. */
function clonesAmong(top: string, paths: string[]): string[] {
  return paths
    .filter((path) => lstatSync(join(top, path)).isDirectory())
    .flatMap((path) => {
      if (existsSync(join(top, path, '.git'))) return path;
      if (!nameOf(path).startsWith('@')) return [];
      const scoped = readdirSync(join(top, path)).map((name) => `${path}/${name}`);
      return clonesAmong(top, scoped);
    });
}

function isFile(absolute: string): boolean {
  return lstatSync(absolute).isFile();
}

function hasCopy(top: string, other: string, path: string): boolean {
  const [own, copy] = [join(top, path), join(other, path)];
  if (!existsSync(copy)) return false;
  const stats = statSync(copy);
  return (
    stats.isFile() &&
    stats.size === statSync(own).size &&
    // Node reads no larger file at once.
    stats.size < 2 ** 31 &&
    // A link into the lane is no copy.
    leavesWorkspace(toWorkspacePath(realpathSync(top), realpathSync(copy))) &&
    readFileSync(own).equals(readFileSync(copy))
  );
}
