/** Which packages a patch file is applied to. */

import { asStringMap, folderOf, joinPath, nameOf } from '@ctxgraph/workspace';
import satisfies from 'semver/functions/satisfies.js';
import { splitName, type Package } from '../lockfiles/lockfile';
import type { Snapshots } from './snapshot';

/** @param home the folder of the lockfile that lists the packages. */
export function patchedBy(
  { before, after }: Snapshots,
  home: string,
  path: string,
): (copy: Package) => boolean {
  // pnpm and bun list their patches in the settings.
  const listed = [...before.sections(home), ...after.sections(home)]
    .flatMap(({ patchedDependencies }) => Object.entries(asStringMap(patchedDependencies)))
    .filter(([, file]) => joinPath(home, file) === path)
    .map(([descriptor]) => splitName(descriptor));
  const named = nameOf(folderOf(path)) === 'patches' ? patchPackageName(nameOf(path)) : undefined;
  return ({ name, version, patch }) =>
    name === named ||
    listed.some(
      ([patched, range]) =>
        patched === name && (range === '' || range === version || satisfies(version, range)),
    ) ||
    // Yarn has the path in the resolution, from the root or from the package that asks for it.
    (patch?.split(/[/&!]|::/).includes(nameOf(path)) ?? false);
}

/** patch-package names a file `parent++@scope+name+1.0.0.patch`, and applies it to other versions too. */
function patchPackageName(file: string): string | undefined {
  return /(?:^|\+\+)((?:@[^+]+\+)?[^+]+)\+\d(?!.*\+\+)/.exec(file)?.[1]?.replace('+', '/');
}
