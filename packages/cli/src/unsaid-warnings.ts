/** Keeps a warning about the whole workspace, such as that Nx is not installed, from coming with every answer. */

import { readCache, writeCache, type Workspace } from '@ctxgraph/workspace';

/** Drops the warnings that the last run gave too. */
export function unsaidWarnings({ root }: Workspace, warnings: string[]): string[] {
  if (warnings.length === 0) return warnings;
  const said = new Set(JSON.parse(stored(root)) as string[]);
  return warnings.filter((warning) => !said.has(warning));
}

/** A warning about a file is not remembered: it can be mended, and may bear on any answer. */
export function rememberWarnings({ root, files }: Workspace, warnings: string[]): void {
  const isAboutFile = (warning: string): boolean => files.has(warning.replace(/:.*/s, ''));
  const standing = JSON.stringify(warnings.filter((warning) => !isAboutFile(warning)));
  // If this cannot be written, the warnings are only given again.
  if (standing !== stored(root)) writeCache(root, 'warned', standing, []);
}

function stored(root: string): string {
  return readCache(root, 'warned') ?? '[]';
}
