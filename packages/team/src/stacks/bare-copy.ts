/** The bare copy of a stack's repository in the cache. Nothing is ever checked out there, so none of it can run. */

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheFolder, InputError, whileLocked } from '@ctxgraph/workspace';
import { Repository } from '../repository';
import { inScratch, removeScratch } from './scratch';

type ObjectFormat = 'sha1' | 'sha256';

export function bareCopiesFolder(root: string): string {
  return join(cacheFolder(root), 'stacks');
}

/** An empty one takes the place of one that is missing or half made. */
export function openBareCopy(root: string, name: string): Repository {
  const copy = new Repository(join(bareCopiesFolder(root), `${name}.git`), 'bare');
  removeScratch(dirname(copy.folder));
  if (!existsSync(copy.folder) || copy.ask('rev-parse', '--is-bare-repository') !== 'true')
    replace(copy, 'sha1');
  // A killed git leaves its locks and unfinished packs.
  for (const path of readdirSync(copy.folder, { recursive: true, encoding: 'utf8' }))
    if (path.endsWith('.lock') || /^objects.*\btmp_\w+$/.test(path))
      rmSync(join(copy.folder, path), { force: true });
  return copy;
}

/**
 * @returns the default branch; `undefined` if there is no commit yet.
 * @throws {InputError} if the address cannot be reached.
 */
export function fetchInto(copy: Repository, address: string): string | undefined {
  copy.run(['config', 'remote.origin.url', address]);
  const listed = copy.run(['ls-remote', '--symref', 'origin']).toString();
  const format = /^[\da-f]{64}\t/m.test(listed) ? 'sha256' : 'sha1';
  if (copy.ask('rev-parse', '--show-object-format') !== format) replace(copy, format, address);
  else
    try {
      fetchAll(copy);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The address has just answered, so the copy may be damaged. It stays if a new one fails too.
      replace(copy, format, address);
    }

  const branches = [...listed.matchAll(/^\w+\trefs\/heads\/(.+)/gm)].map(([, name]) => name);
  const stated = /^ref: refs\/heads\/(.+)\tHEAD/m.exec(listed)?.[1];
  return (
    [stated, 'main', 'master'].find((name) => name !== undefined && branches.includes(name)) ??
    branches[0]
  );
}

function fetchAll(copy: Repository): void {
  copy.run([
    ...['-c', 'gc.auto=0', '-c', 'maintenance.auto=false'],
    ...['fetch', '--quiet', '--prune', 'origin'],
    '+refs/heads/*:refs/heads/*',
    '+refs/tags/*:refs/tags/*',
  ]);
}

/** @param address what to fill the new copy from. */
function replace({ folder }: Repository, format: ObjectFormat, address?: string): void {
  inScratch(dirname(folder), (scratch) => {
    const fresh = new Repository(join(scratch, 'new'), 'bare');
    mkdirSync(fresh.folder);
    fresh.run(['init', '--quiet', '--bare', '--template=', `--object-format=${format}`]);
    if (address !== undefined) {
      fresh.run(['config', 'remote.origin.url', address]);
      fetchAll(fresh);
    }
    whileLocked(() => {
      if (existsSync(folder)) renameSync(folder, join(scratch, 'old'));
      renameSync(fresh.folder, folder);
    });
  });
}
