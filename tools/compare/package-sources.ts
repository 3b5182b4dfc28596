/**
 * Tells the compiler where workspace packages have their source, which it cannot know in a clone
 * that is neither installed nor built. This goes by the names of the subpaths, where the product
 * goes by the paths of the output, so the two check each other.
 */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Manifest {
  name?: string;
  exports?: unknown;
}

export function packageSources(root: string, packageRoots: string[]): Map<string, string> {
  const sources = new Map<string, string>();
  for (const folder of packageRoots.map((path) => join(root, path))) {
    if (!existsSync(join(folder, 'package.json'))) continue;
    const { name, exports } = JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8'),
    ) as Manifest;
    const subpaths = Object.entries(exports ?? {}).filter(([key]) => key.startsWith('.'));
    for (const [key, value] of subpaths.length > 0 ? subpaths : [['.', exports] as const]) {
      const stems =
        key === '.' ? ['src/index', 'index'] : [`${key}/index`, `src/${key}/index`, `src/${key}`];
      const source = [
        ...(JSON.stringify(value ?? '').match(/\.\/src\/[^"*]+(?=")/g) ?? []),
        ...stems.flatMap((stem) => ['.ts', '.tsx', '.js'].map((ending) => stem + ending)),
      ]
        .map((path) => join(folder, path))
        .find((path) => existsSync(path));
      if (name && source) sources.set(join(name, key), source);
    }
  }
  return sources;
}
