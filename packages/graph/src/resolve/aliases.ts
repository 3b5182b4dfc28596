import { resolve } from 'node:path';
import { toWorkspacePath } from '@ctxgraph/workspace';
import { createPathsMatcher } from 'get-tsconfig';

/** The paths that a specifier may stand for, in order. */
export type Aliases = (specifier: string) => string[];

/** Matches tsconfig `paths`, whose targets are relative to the folder `base`. */
export function aliasesOf(paths: Record<string, string[]>, base: string): Aliases {
  if (Object.keys(paths).length === 0) return () => [];
  // The matcher wants absolute paths and reads nothing, so any root will do.
  const root = resolve('/workspace');
  const hasOneStar = (pattern: string): boolean => pattern.split('*').length <= 2;
  const usable = Object.entries(paths)
    .filter(([alias]) => hasOneStar(alias))
    .map(([alias, targets]): [string, string[]] => [
      alias,
      targets.filter(hasOneStar).map((target) => `./${target}`),
    ]);
  const match = createPathsMatcher({
    path: resolve(root, base, 'tsconfig.json'),
    config: { compilerOptions: { paths: Object.fromEntries(usable) } },
  });
  return (specifier) => (match?.(specifier) ?? []).map((path) => toWorkspacePath(root, path));
}
