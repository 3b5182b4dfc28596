/**
 * Takes the scripts out of the tarball that `npm pack` has just written. A clone and a git
 * install need `prepare`; the tarball is built already, and npm would warn of it.
 * The checkout's manifest is only read, so no failure can leave it changed.
 */

import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

interface Manifest {
  name: string;
  version: string;
}

function stripScripts(folder: string): void {
  const original = readFileSync(join(import.meta.dirname, '../package.json'));
  const manifest = JSON.parse(original.toString()) as Manifest;
  const path = join(folder, `${manifest.name}-${manifest.version}.tgz`);
  const archive = gunzipSync(readFileSync(path));
  const start = archive.indexOf(original);
  if (start === -1) throw new Error(`${path} does not hold this checkout's package.json.`);
  // Padded to the old length, so that the archive's headers stay true.
  archive.fill(' ', start, start + original.length - 1);
  archive.write(JSON.stringify({ ...manifest, scripts: undefined }, null, 2), start);
  writeFileSync(path, gzipSync(archive, { level: 9 }));
  console.error('Took the scripts out of the tarball. The checksums that npm prints predate this.');
}

const { env } = process;
// `npm publish` and a dry run write no file, and other package managers name theirs otherwise.
const isNpmPack = env.npm_command === 'pack' && /npm-cli\.js$/.test(env.npm_execpath ?? '');
if (isNpmPack && env.npm_config_dry_run !== 'true') {
  stripScripts(resolve(env.INIT_CWD ?? '.', env.npm_config_pack_destination ?? '.'));
}
