/**
 * Keeps git from running what a stranger's checkout names. An unpacked archive brings its own
 * `.git/config` and hooks, and git has no switch to ignore them, so each is overridden.
 */

import { existsSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from './errors';

export interface GitCall {
  args: string[];
  env: NodeJS.ProcessEnv;
}

/** Lists every setting with its scope, and itself runs nothing. */
export const LIST_SETTINGS = ['config', '--list', '--show-scope', '--name-only', '-z'];

const ALWAYS = [
  'core.fsmonitor=',
  `core.hooksPath=${devNull}`,
  'core.alternateRefsCommand=exit',
  'log.showSignature=false',
  'gc.auto=0',
  'maintenance.auto=false',
  // A submodule has a config of its own, which was not listed.
  'diff.submodule=short',
  'status.submoduleSummary=false',
  'submodule.recurse=false',
];

/** Settings of the checkout that name a program or a file, each with a harmless value. */
const OVERRIDES: [key: RegExp, value: string][] = [
  [/^hook\..*\.event$/s, ''],
  [/^submodule\..*\.update$/s, 'checkout'],
  [/^(core\.(excludesfile|attributesfile)|diff\.orderfile|mailmap\.file)$/, devNull],
  [/\.(program|command|cmd|driver|textconv|external|editor|pager|defaultkeycommand)$/, 'false'],
];

/** Settings that decide what runs, or who is told a password, when git reaches a remote. */
const TRANSPORT =
  /^(core\.(sshcommand|gitproxy|askpass)|extensions\.partialclone|(credential|url|protocol)\..*|remote\..*\.(uploadpack|receivepack|vcs|promisor))$/s;

/** A `.gitattributes` can pick a driver from the user's own config too, and these flags beat any. */
const FLAGS: Record<string, string[]> = {
  diff: ['--no-ext-diff', '--no-textconv', '--ignore-submodules=dirty'],
  'diff-files': ['--ignore-submodules=dirty'],
  'diff-index': ['--ignore-submodules=dirty'],
  log: ['--no-ext-diff', '--no-textconv'],
  show: ['--no-ext-diff', '--no-textconv'],
  status: ['--ignore-submodules=dirty'],
};

/** @param listed what git printed for {@link LIST_SETTINGS} in this folder. */
export function guarded(cwd: string, args: string[], listed: string): GitCall {
  const settings = [...listed.matchAll(/([^\0]*)\0([^\0]*)\0/g)].map(([, scope, key = '']) => ({
    key,
    isOwn: scope === 'local' || scope === 'worktree',
  }));
  const own = settings.filter(({ isOwn }) => isOwn).map(({ key }) => key);
  const overrides = [
    ...own.flatMap((key) => {
      const found = OVERRIDES.find(([pattern]) => pattern.test(key));
      return found ? [override(key, found[1])] : [];
    }),
    // Even the user's own filters, such as Git LFS, take programs from the checkout's config.
    ...settings.filter(({ key }) => key.startsWith('filter.')).map(({ key }) => override(key, '')),
    ...ALWAYS,
  ];

  const place = args.findIndex(
    (arg, index) => !arg.startsWith('-') && !takesValue(args[index - 1]),
  );
  const command = args[place] ?? '';
  if (command === 'worktree' && own.some((key) => key.startsWith('includeif.')))
    throw new InputError(
      "With --untrusted no worktree is made or removed here: the checkout's git config has an includeIf, which could give it other settings.",
    );
  return {
    args: [
      ...overrides.flatMap((setting) => ['-c', setting]),
      ...args.toSpliced(place + 1, 0, ...(FLAGS[command] ?? [])),
    ],
    env: {
      GIT_OPTIONAL_LOCKS: '0',
      ...(own.some((key) => TRANSPORT.test(key)) && { GIT_ALLOW_PROTOCOL: 'none' }),
      // Or git would list and print the files of any folder that the config names.
      ...(own.includes('core.worktree') && { GIT_WORK_TREE: topAbove(cwd) }),
    },
  };
}

function override(key: string, value: string): string {
  if (key.includes('='))
    throw new InputError(`The git setting "${key}" cannot be switched off, as --untrusted needs.`);
  return `${key}=${value}`;
}

function takesValue(option: string | undefined): boolean {
  return option === '-c' || option === '-C';
}

function topAbove(cwd: string): string {
  for (let folder = cwd; folder !== dirname(folder); folder = dirname(folder))
    if (existsSync(join(folder, '.git'))) return folder;
  return cwd;
}
