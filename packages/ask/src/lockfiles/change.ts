/** What a changed lockfile, manifest, catalog or patch means for packages from outside. Nothing here is heavy to load. */

import { nameOf } from '@ctxgraph/workspace';
import type { FieldChange } from '../history/manifest-change';

export interface Versions {
  name: string;
  /** `null` where there was none, or is none. */
  before: string | null;
  after: string | null;
}

export interface Difference extends Versions {
  /** What differs in the package that changed. With `range`, the versions are the ranges of a manifest. */
  change: 'version' | 'contents' | 'patch' | 'range';
  /** The nearest package that changed, if it is one below this one. */
  through?: Versions;
}

/** A package that is another for the code in one folder. */
export interface Update extends Difference {
  /** That of the manifest which declares it; for a hoisted package, of the manifest above its importers. */
  folder: string;
  isDeclared: boolean;
  /** The files that import this copy; for `@types/x`, those that import `x`. */
  files: string[];
  /** Whether code in a folder gets this copy. */
  serves: (folder: string) => boolean;
  /** Set for a range whose effect a changed lockfile shows too. */
  isRepeated?: true;
}

export interface DependencyChange {
  updates: Update[];
  /** Whether the updates are all that the file's change can do. If not, the rules for any such file apply too. */
  isComplete: boolean;
  /** For a manifest: what else differs in it. */
  rest?: FieldChange;
  /** For a lockfile that cannot be compared: why, as a sentence without its end. */
  unreadable?: string;
}

export const LOCKFILE_NAMES = [
  'npm-shrinkwrap.json',
  'package-lock.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'bun.lock',
  'bun.lockb',
];
/** The files that may hold ranges, catalogs, overrides and the list of patches. */
export const SETTINGS_NAMES = ['package.json', 'pnpm-workspace.yaml', '.yarnrc.yml'];

export function isLockfile(path: string): boolean {
  return LOCKFILE_NAMES.includes(nameOf(path));
}

export function isPatch(path: string): boolean {
  return /\.(patch|diff)$/.test(path);
}

export function bearsOnDependencies(path: string): boolean {
  return isLockfile(path) || isPatch(path) || SETTINGS_NAMES.includes(nameOf(path));
}
