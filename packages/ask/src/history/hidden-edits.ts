/** Git reports no edit to a file that is marked assume-unchanged or skip-worktree. */

import { cpSync, lstatSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import { join, resolve } from 'node:path';
import { fields, git, gitWith, hasCode, temporaryFolder } from '@ctxgraph/workspace';

/** An entry of `git ls-files -v --stage` with one of the two marks, or both. */
const MARKED = /^([hsS]) (\d+ \w+) 0\t(.*)$/s;
/** With these, writing an index sets no mark again, and touches nothing else of the repository. */
const PLAIN_INDEX = [
  'core.ignoreStat=false',
  'core.splitIndex=false',
  'core.fsmonitor=',
  `core.hooksPath=${devNull}`,
].flatMap((setting) => ['-c', setting]);

/** Gives `use` a git that sees those edits. It works on a copy of the index, so the marks stay. */
export function seeingHiddenEdits<T>(root: string, use: (run: (args: string[]) => Buffer) => T): T {
  const marked = fields(git(root, 'ls-files', '-z', '-v', '--stage'))
    .filter((line) => !line.startsWith('H'))
    .flatMap((line) => {
      const [, tag, entry = '', path = ''] = MARKED.exec(line) ?? [];
      // A file that a sparse checkout leaves out is not deleted.
      return tag === 'h' || (tag !== undefined && isThere(join(root, path))) ? { entry, path } : [];
    });
  if (marked.length === 0) return use((args) => git(root, ...args));

  const [index = '', prefix = ''] = git(root, 'rev-parse', '--git-path', 'index', '--show-prefix')
    .toString()
    .split('\n');
  const scratch = temporaryFolder('index');
  const env = { GIT_INDEX_FILE: join(scratch, 'index') };
  const run = (args: string[], input?: string): Buffer =>
    gitWith(root, [...PLAIN_INDEX, ...args], { env, input });
  try {
    // Git tells by the index's own time which of its entries are too recent to trust.
    cpSync(resolve(root, index), env.GIT_INDEX_FILE, { preserveTimestamps: true });
    run(
      ['update-index', '-z', '--index-info'],
      marked.map(({ entry, path }) => `${entry}\t${prefix}${path}\0`).join(''),
    );
    run(['update-index', '-q', '--unmerged', '--ignore-submodules', '--refresh']);
    return use(run);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function isThere(absolute: string): boolean {
  try {
    return lstatSync(absolute, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    if (hasCode(error, 'ENOTDIR')) return false;
    throw error;
  }
}
