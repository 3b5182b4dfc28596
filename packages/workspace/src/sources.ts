/** The git repositories that a workspace draws on: its stacks, and the repositories of a task. */

import { at } from './collections';
import { InputError } from './errors';
import { joinPath, leavesWorkspace, nameOf } from './paths';

export const STACKS_FOLDER = '.agents/stacks';

export interface StackSource {
  name: string;
  /** Anything that git can clone, or `org/repo` on GitHub. */
  git: string;
  ref: string | undefined;
  /** The folder of the repository that is the stack. */
  path: string;
}

export interface RepoSource {
  git: string;
  ref: string | undefined;
  /** Where it is cloned to. */
  path: string;
}

type Given =
  | string
  | { git: string; name?: string | undefined; ref?: string | undefined; path?: string | undefined };

/** @param file the config, for messages. */
export function sourcesOf(
  file: string,
  stacks: Given[],
  repos: Given[],
): { stacks: StackSource[]; repos: RepoSource[] } {
  const fail = (cause: string): never => {
    throw new InputError(`${file}: ${cause}.`);
  };
  const spelledOut = (given: Given): Exclude<Given, string> => {
    const [, git = '', ref] =
      typeof given === 'string' ? (/^(.*?)(?:#(.+))?$/s.exec(given) ?? []) : [];
    const source = typeof given === 'string' ? { git, ref } : given;
    if (/^-|^ext::|\p{Cc}/u.test(source.git))
      fail(`"${withoutCredentials(source.git)}" is no address of a repository`);
    if (source.ref !== undefined && !/^\w(?!.*\.\.)[\w./+@-]*$/.test(source.ref))
      fail(`"${source.ref}" is no branch, tag or commit`);
    const path =
      source.path === undefined ? undefined : joinPath(source.path.replaceAll('\\', '/'));
    if (path !== undefined && (leavesWorkspace(path) || /(^|\/)\.git(\/|$)/i.test(path)))
      fail(`the path "${path}" leads out of its repository`);
    return { ...source, path };
  };
  const partsOf = (git: string): string[] =>
    withoutCredentials(git)
      .replace(/(\/?\.git)?[/\\]*$/, '')
      .split(/[/:\\]/);

  const given = stacks.map(spelledOut);
  const short = ({ git, path = '.' }: (typeof given)[number]): string =>
    path === '.' || /^stacks?$/.test(path) ? at(partsOf(git).slice(-1), 0) : nameOf(path);
  const named = given.map((source): StackSource => {
    // Organisations tend to give their stacks the same name.
    const isShared = given.some((other) => other !== source && short(other) === short(source));
    const name =
      source.name ?? (isShared ? partsOf(source.git).slice(-2).join('-') : short(source));
    if (!/^\w[\w.-]*$/.test(name))
      fail(
        `"${name}" cannot be the name of a stack. Give it a "name" of letters, digits and dashes`,
      );
    return { name, git: source.git, ref: source.ref, path: source.path ?? '.' };
  });
  const placed = repos.map(spelledOut).map(({ git, ref, path }): RepoSource => ({
    git,
    ref,
    path: path ?? at(partsOf(git).slice(-1), 0),
  }));
  for (const { path } of placed)
    if (/^\.*$/.test(path)) fail('a repository needs a folder of its own as its "path"');
  for (const [what, keys] of [
    ['name', named.map(({ name }) => name)],
    ['path', placed.map(({ path }) => path)],
  ] as const) {
    const twice = keys.find(
      (key, index) =>
        keys.findIndex((other) => other.toLowerCase() === key.toLowerCase()) !== index,
    );
    if (twice !== undefined)
      fail(`two entries have the ${what} "${twice}". Give one another "${what}"`);
  }
  return { stacks: named, repos: placed };
}

/** For all that is stored or printed. The user name of an SSH address is none. */
export function withoutCredentials(text: string): string {
  return text
    .replace(/\b(ssh:\/\/[^/@:\s]+):[^/\s]*@/g, '$1@')
    .replace(/\b((?!ssh:)[a-z][\w+]*:\/\/)[^/\s]*@/gi, '$1')
    .replace(/(\bhttps?:\/\/[^\s?'"]*)\?[^\s'"]*/gi, '$1');
}
