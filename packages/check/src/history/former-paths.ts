/** The files and folders that git once had, and what became of them. */

import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  at,
  fields,
  folderOf,
  git,
  got,
  groupBy,
  memo,
  nameOf,
  temporaryFolder,
} from '@ctxgraph/workspace';
import { PathSet } from '../reading/path-set';
import { askGit, before, type Commit } from './ask-git';
import type { Log } from './log';

export interface Removal {
  path: string;
  /** The last one that took something away from there. */
  commit: Commit;
}

/** No file is renamed more often, and a circle of renames must end. */
const MAX_RENAMES = 10;

export class FormerPaths {
  readonly paths: PathSet;
  /** Newest first. A path may have come back since. */
  readonly #removals = new Map<string, Removal & { age: number }>();
  readonly #renames = new Map<Commit, Map<string, string>>();

  constructor(
    private readonly root: string,
    private readonly log: Log,
  ) {
    const pending = askGit(root, [
      'diff',
      '-z',
      '--relative',
      '--no-renames',
      '--name-only',
      '--diff-filter=D',
      'HEAD',
      '--',
    ]);
    const committed = log.read('removals', { options: ['--name-only', '--diff-filter=D'] });
    for (const { commit, fields: files } of [
      { commit: undefined, fields: fields(pending ?? '') },
      ...committed,
    ])
      for (const file of files)
        for (let path = file; path !== '.' && !this.#removals.has(path); path = folderOf(path))
          this.#removals.set(path, { path, commit, age: this.#removals.size });
    this.paths = new PathSet(this.#removals.keys());
  }

  latest(paths: string[]): Removal | undefined {
    return paths.map((path) => got(this.#removals, path)).sort((a, b) => a.age - b.age)[0];
  }

  /** Where it is today, if git can follow it there. */
  newPath(removal: Removal, exists: (path: string) => boolean): string | undefined {
    let current: Removal | undefined = removal;
    for (let step = 0; current && step < MAX_RENAMES; step++) {
      const path = this.#renamed(current);
      if (path === undefined || exists(path)) return path;
      current = this.#removals.get(path);
    }
    return undefined;
  }

  #renamed({ path, commit }: Removal): string | undefined {
    const renames = memo(this.#renames, commit, () => renamesIn(this.root, this.log, commit));
    if (renames.has(path)) return renames.get(path);

    // A folder is renamed if most of its files went, as they lay, to one that is new or a namesake.
    const list = (folder: string): string[] =>
      fields(
        this.log.askAbout(commit, [
          '--literal-pathspecs',
          'ls-tree',
          '-rz',
          '--name-only',
          before(commit),
          '--',
          `${folder}/`,
        ]) ?? '',
      );
    const held = list(path);
    const places = held.flatMap((file) => {
      const [rest, now] = [file.slice(path.length), renames.get(file)];
      return now?.endsWith(rest) ? now.slice(0, -rest.length) : [];
    });
    const [folder] =
      [...groupBy(places, (place) => place)].find(([, votes]) => votes.length > held.length / 2) ??
      [];
    return folder !== undefined && (nameOf(folder) === nameOf(path) || list(folder).length === 0)
      ? folder
      : undefined;
  }
}

function renamesIn(root: string, log: Log, commit: Commit): Map<string, string> {
  const diff = (similarity: string, ...rest: string[]): string[] => [
    'diff',
    '-z',
    '--relative',
    '--name-status',
    '--diff-filter=R',
    `--find-renames=${similarity}`,
    '-l5000',
    ...rest,
    '--',
  ];
  const ask = (similarity: string): Buffer | string | undefined =>
    commit === undefined
      ? withUntracked(root, diff(similarity, 'HEAD'))
      : log.askAbout(commit, diff(similarity, before(commit), commit));
  // Without the old contents, as in a partial clone, git still knows the files that did not change.
  const listed = fields(ask('50%') ?? ask('100%') ?? '');
  const renames = new Map<string, string>();
  for (let index = 0; index < listed.length; index += 3)
    renames.set(at(listed, index + 1), at(listed, index + 2));
  return renames;
}

/** After a plain `mv`, git sees the new file only if an index names it. A copy of the user's does. */
function withUntracked(root: string, args: string[]): Buffer | undefined {
  const index = resolve(root, git(root, 'rev-parse', '--git-path', 'index').toString().trim());
  const scratch = temporaryFolder('index');
  try {
    const env = { GIT_INDEX_FILE: join(scratch, 'index') };
    if (existsSync(index)) copyFileSync(index, env.GIT_INDEX_FILE);
    askGit(
      root,
      [
        'add',
        '--intent-to-add',
        '--ignore-removal',
        '--ignore-errors',
        '--',
        '.',
        ':(exclude,glob)**/node_modules/**',
      ],
      { env },
    );
    return askGit(root, args, { env });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
