/** Which version of a dependency each package manager's lockfile holds. Lockfiles are long, so they are searched and not parsed. */

import { firstOf, foldersUp, joinPath, type PackageManager } from '@ctxgraph/workspace';
import type { Dependency } from './lockfile-formats';

/** The versions that a package may get: one where the lockfile says which, and otherwise all that it holds. */
type Search = (text: string, dependency: Dependency) => string[];

export const LOCKED_VERSIONS: Record<PackageManager, Search> = {
  npm: inNpm,
  pnpm: inPnpm,
  yarn: inYarn,
  bun: inBun,
};

const VERSION = String.raw`(\d+\.\d+\.\d+)`;

function inNpm(text: string, { name, folder }: Dependency): string[] {
  // An alias has a `name` before its version, and is another package.
  const installedIn = (above: string): string | undefined =>
    new RegExp(
      String.raw`"${literal(joinPath(above, 'node_modules', name))}":\s*\{\s*"version":\s*"${VERSION}`,
    ).exec(text)?.[1];
  const nearest = firstOf(foldersUp(folder), installedIn);
  // The first format lists packages by their bare names.
  return nearest === undefined
    ? captured(text, String.raw`"${literal(name)}":\s*\{\s*"version":\s*"${VERSION}`)
    : [nearest];
}

function inPnpm(text: string, { name, folder }: Dependency): string[] {
  const importer = new RegExp(
    String.raw`^ {2}['"]?${literal(folder)}['"]?:\r?\n((?: {4}.*\r?\n)+)`,
    'gm',
  );
  const own = [...text.matchAll(importer)].flatMap(([, block]) =>
    captured(
      String(block),
      String.raw`^ {6}['"]?${literal(name)}['"]?:\s+(?:specifier:.*\s+version: )?${VERSION}`,
    ),
  );
  return own.length > 0
    ? own
    : captured(text, String.raw`^ {2}['"]?/?${literal(name)}[@/]${VERSION}`);
}

function inYarn(text: string, { name, range }: Dependency): string[] {
  const entry = new RegExp(
    String.raw`^("?${literal(name)}@.*):\r?\n +version:? "?${VERSION}`,
    'gm',
  );
  const entries = [...text.matchAll(entry)].map(([, descriptors, version]) => ({
    ranges: String(descriptors)
      .replaceAll('"', '')
      .split(', ')
      .map((descriptor) => descriptor.slice(name.length + 1).replace(/^npm:/, '')),
    version: String(version),
  }));
  const own = entries.filter(({ ranges }) => range !== undefined && ranges.includes(range));
  return (own.length > 0 ? own : entries).map(({ version }) => version);
}

/** Bun lists a copy that is not hoisted under the name of the package that wants it. */
function inBun(text: string, { name, owner }: Dependency): string[] {
  const under = (key: string): string[] =>
    captured(text, String.raw`"${literal(key)}":\s*\[\s*"${literal(name)}@${VERSION}`);
  const own = owner === undefined ? [] : under(`${owner}/${name}`);
  return own.length > 0 ? own : under(name);
}

function captured(text: string, pattern: string): string[] {
  return [...text.matchAll(new RegExp(pattern, 'gm'))].map(([, version]) => String(version));
}

function literal(text: string): string {
  return text.replace(/[$()*+.?[\]^{|}\\]/g, '\\$&');
}
