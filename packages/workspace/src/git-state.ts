/** All that decides which files git lists, apart from what lies in the workspace's own folders. */

import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { stampOf } from './files';
import { git, gitIfPresent, tryGit } from './git';

export interface GitFiles {
  index: string;
  /** Those that say what is ignored, or where the repository starts. They need not exist. */
  rules: string[];
}

/** A state is `undefined` while a file is too new to tell, and so equals no other. */
export interface GitState {
  index: string | undefined;
  rules: string | undefined;
}

/** @throws outside a repository. */
export function findGitFiles(root: string): GitFiles {
  const question = ['--show-toplevel', '--git-path', 'index', '--git-path', 'info/exclude'];
  const [top = '', index = '', exclude = ''] = git(root, 'rev-parse', ...question)
    .toString()
    .split('\n')
    .map((path) => resolve(root, path));
  const personal =
    tryGit(root, 'config', '--path', 'core.excludesFile') ??
    join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git/ignore');
  const rules = [exclude, resolve(top, personal)];
  for (let folder = root; folder !== top && folder !== dirname(folder); folder = dirname(folder))
    rules.push(join(folder, '.git'), join(dirname(folder), '.gitignore'));
  return { index, rules };
}

/** Git itself is asked for its settings, since any file may be included in them. */
export function gitSettings(root: string): Promise<string> {
  return gitIfPresent(root, 'config', '--list', '-z');
}

export function gitStateOf({ index, rules }: GitFiles, settings: string): GitState {
  const stamps = rules.map(stampAt);
  return {
    index: stampAt(index),
    rules: stamps.includes(undefined) ? undefined : [settings, ...stamps].join('\0'),
  };
}

export function stampAt(absolute: string): string | undefined {
  const now = Date.now();
  const stats = statSync(absolute, { throwIfNoEntry: false });
  return stats ? stampOf(stats, now) : 'none';
}
