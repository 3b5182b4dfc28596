/** Lanes: worktrees in which agents work side by side, each on its own files. They are kept in git's own folder. */

import { join } from 'node:path';
import {
  asArray,
  commonFolder,
  contentAt,
  InputError,
  isInside,
  parseJsonObject,
  treeMatcher,
} from '@ctxgraph/workspace';

export interface Claim {
  /** A file, a folder or a glob, from the workspace root. */
  pattern: string;
  /** For a project: the folders of the projects inside it. */
  except: string[];
}

export interface Lane {
  name: string;
  /** The workspace's root in its worktree; absolute. */
  path: string;
  branch: string;
  /** As they were given. */
  targets: string[];
  claims: Claim[];
  /** The branch, or else the commit, from which it started. */
  base: string;
  /** Set while a process adds or removes it, and so also after that was killed. */
  unfinished?: { pid: number; since: number };
}

const LOCKFILE =
  /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb|[\w.-]+\.lock|go\.(work\.)?sum|packages\.lock\.json|ctx\.lock\.json)$/;

export function lanesFile(root: string): string | undefined {
  const shared = commonFolder(root);
  return shared && join(shared, 'ctx/lanes.json');
}

export function readLanes(root: string): Lane[] {
  const file = lanesFile(root);
  const text = file === undefined ? undefined : contentAt(file)?.toString();
  if (file === undefined || text === undefined) return [];
  const { version, lanes } = parseJsonObject(file, text);
  if (version !== 1)
    throw new InputError(`${file} is not a list of lanes that this ctx can read. Upgrade ctx.`);
  return asArray(lanes) as Lane[];
}

export function isGlob(pattern: string): boolean {
  return /[*?{]/.test(pattern);
}

export function claimTest({ claims }: Pick<Lane, 'claims'>): (path: string) => boolean {
  const tests = claims.map(({ pattern, except }) => {
    const matches = isGlob(pattern)
      ? treeMatcher([pattern])
      : (path: string): boolean => path === pattern || isInside(pattern, path);
    return (path: string): boolean =>
      matches(path) && !except.some((folder) => isInside(folder, path));
  });
  return (path) => tests.some((test) => test(path));
}

export function isLockfile(path: string): boolean {
  return LOCKFILE.test(path);
}
