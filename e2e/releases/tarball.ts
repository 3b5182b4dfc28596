/** A release as a package, to publish beside today's. */

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { git, read, REPOSITORY, succeed, write } from '@ctxgraph/testing';
import { pack } from '../installs';

const VERSIONS: Record<string, string> = { '8436bc9': '0.1.0', '7f03f19': '0.2.0' };

/** A release that is not named for its commit is named for its version. */
export function versionOf(release: string): string {
  return VERSIONS[release] ?? release;
}

/** Builds the release from its commit or tag, which a shallow clone lacks. */
export function buildRelease(release: string, folder: string): string {
  git(REPOSITORY, 'archive', '--output', join(folder, 'source.tar'), release);
  succeed(folder, ['tar', '-xf', 'source.tar']);
  symlinkSync(join(REPOSITORY, 'node_modules'), join(folder, 'node_modules'));
  succeed(folder, ['npm', 'run', 'prepare']);
  return pack(folder, folder);
}

/** The release's version without its code. `nx migrate` reads no more of what is installed. */
export function packVersionOnly(release: string, folder: string): string {
  const { name, dependencies } = JSON.parse(read(REPOSITORY, 'package.json')) as {
    name: string;
    dependencies: Record<string, string>;
  };
  write(folder, { 'package.json': { name, version: versionOf(release), dependencies } });
  return pack(folder, folder);
}
