/** What changed since a branch left its base, the working tree included. */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  compareText,
  decodeText,
  fields,
  git,
  InputError,
  isInside,
  joinPath,
  noteName,
  pathWithin,
  relativePath,
  tryGit,
} from '@ctxgraph/workspace';
import { seeingHiddenEdits } from './hidden-edits';
import { mergeBase } from './merge-base';

export interface FileChange {
  /** `undefined` for a file that was added. */
  before: string | undefined;
  /** `undefined` for one that was deleted. */
  after: string | undefined;
}

export interface Changes {
  /** Where the branch left its base. */
  commit: string;
  /** With those inside submodules. */
  files: FileChange[];
  textBefore: (path: string) => string;
  /** Submodules whose former commit this clone lacks. All their files count as new. */
  uncompared: string[];
  /** What changed in the repository above the workspace root, as paths that start with `../`. */
  outside: () => string[];
}

const SUBMODULE_MODE = '160000';

export function changesSince(root: string, ref: string): Changes {
  const commit = mergeBase(root, ref);
  const { files, ...rest } = changesIn(root, commit);
  files.sort((a, b) => compareText(a.after ?? a.before ?? '', b.after ?? b.before ?? ''));
  return { ...rest, commit, files, outside: () => changesAbove(root, commit) };
}

/** @param base `undefined` if there is nothing to compare with. */
function changesIn(
  root: string,
  base: string | undefined,
): Pick<Changes, 'files' | 'textBefore' | 'uncompared'> {
  const inner = new Map(
    submodulesIn(root).map((folder) => {
      const former =
        base && tryGit(root, 'rev-parse', '--verify', '--quiet', `${base}:./${folder}`);
      const isHere = former && tryGit(join(root, folder), 'cat-file', '-t', former) === 'commit';
      const changes = changesIn(join(root, folder), isHere ? former : undefined);
      return [folder, { ...changes, uncompared: former && !isHere ? ['.'] : changes.uncompared }];
    }),
  );
  const own = [
    ...(base === undefined ? [] : editsSince(root, base)),
    ...newFiles(root, base === undefined),
  ];
  const nested = [...inner].flatMap(([folder, { files }]) =>
    files.map(({ before, after }) => ({
      before: before && joinPath(folder, before),
      after: after && joinPath(folder, after),
    })),
  );
  return {
    files: [...own.filter(({ after }) => after === undefined || !inner.has(after)), ...nested],
    uncompared: [...inner].flatMap(([folder, { uncompared }]) =>
      uncompared.map((path) => joinPath(folder, path)),
    ),
    textBefore(path) {
      const [folder, changes] = [...inner].find(([each]) => isInside(each, path)) ?? [];
      return folder !== undefined && changes
        ? changes.textBefore(pathWithin(folder, path))
        : decodeText(git(root, 'cat-file', 'blob', `${String(base)}:./${path}`));
    },
  };
}

function editsSince(root: string, base: string): FileChange[] {
  const diff = ['diff', '--name-status', '--relative', '-z', base];
  const listed = seeingHiddenEdits(root, (run) => {
    try {
      return fields(run([...diff, '--find-renames', '--']));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Finding renames reads old contents, which a partial clone may lack.
      return fields(run([...diff, '--no-renames', '--']));
    }
  });
  listed.forEach(noteName);
  const files: FileChange[] = [];
  for (let status = listed.shift(); status !== undefined; status = listed.shift()) {
    const path = listed.shift();
    const after = /^[RC]/.test(status) ? listed.shift() : path;
    files.push({
      before: /^[AC]/.test(status) ? undefined : path,
      after: status === 'D' ? undefined : after,
    });
  }
  return files;
}

function newFiles(root: string, withTracked: boolean): FileChange[] {
  const excluded = ['node_modules/', '.ctx/', '.nx/', '.turbo/'].map((name) => `--exclude=${name}`);
  const listed = git(
    root,
    'ls-files',
    '-z',
    '--others',
    '--exclude-standard',
    ...excluded,
    ...(withTracked ? ['--cached'] : []),
  );
  // Git lists another checkout inside this one, such as a worktree, as a folder.
  return fields(listed)
    .filter((path) => !path.endsWith('/'))
    .map((after) => ({ before: undefined, after }));
}

/** Those that are checked out. */
function submodulesIn(root: string): string[] {
  const top = tryGit(root, 'rev-parse', '--show-cdup') ?? '';
  if (!existsSync(join(root, top, '.gitmodules'))) return [];
  return fields(git(root, 'ls-files', '-z', '--stage'))
    .filter((entry) => entry.startsWith(SUBMODULE_MODE))
    .map((entry) => entry.slice(entry.indexOf('\t') + 1))
    .filter((folder) => existsSync(join(root, folder, '.git')));
}

function changesAbove(root: string, base: string): string[] {
  const prefix = joinPath(tryGit(root, 'rev-parse', '--show-prefix') || '.');
  if (prefix === '.') return [];
  const top = join(root, relativePath(prefix, '.'));
  return [...editsSince(top, base), ...newFiles(top, false)]
    .flatMap(({ before, after }) => [before ?? [], after ?? []].flat())
    .filter((path, index, all) => !isInside(prefix, path) && path !== all[index - 1])
    .map((path) => relativePath(prefix, path));
}
