import { InputError, lineAt, nameOf } from '@ctxgraph/workspace';
import { readBun } from './bun';
import type { Lockfile, LockfileReader, Surroundings } from './lockfile';
import { readNpm } from './npm';
import { readPnpm } from './pnpm';
import { readYarnBerry } from './yarn-berry';
import { readYarnClassic } from './yarn-classic';

const READERS: Record<string, LockfileReader> = {
  'npm-shrinkwrap.json': readNpm,
  'package-lock.json': readNpm,
  'pnpm-lock.yaml': readPnpm,
  'yarn.lock': (path, text, around) =>
    (/^"?__metadata"?:/m.test(text) ? readYarnBerry : readYarnClassic)(path, text, around),
  'bun.lock': readBun,
};

/** @throws {InputError} with the cause, here or when a package's dependencies are asked for. */
export function readLockfile(path: string, text: string, around: Surroundings): Lockfile {
  const read = READERS[nameOf(path)];
  if (!read)
    throw new InputError(
      `${path}: it is binary; "bun install --save-text-lockfile" writes one that can be read.`,
    );
  const conflict = text.search(/^(<{7}|>{7})(\s|$)/m);
  if (conflict >= 0)
    throw new InputError(`${path}:${lineAt(text, conflict)}: it has a merge conflict.`);
  return read(path, text, around);
}
