/** `ctx.lock.json`: what the last `ctx stack sync` took. It is committed, so its format must last. */

import { InputError } from './errors';
import { asObject, asString, asStringMap, asStrings, parseJsonObject } from './json';

export const LOCK_FILE = 'ctx.lock.json';

export interface PinnedStack {
  git: string;
  ref?: string | undefined;
  path: string;
  commit: string;
  /** The id of the version of each file that was last taken, against which edits are merged. */
  files: Record<string, string>;
  /** Digests of the passages in those versions that look like our conflict marks. Mostly absent. */
  quoted?: string[];
}

/** What the documents say of a repository, also where it is not cloned. */
export interface KnownRepo {
  description?: string | undefined;
  /** The file in it with which to start. */
  start?: string | undefined;
}

export interface Lock {
  stacks: Record<string, PinnedStack>;
  /** By path. */
  repos: Record<string, KnownRepo>;
}

const ID = /^[\da-f]{40,64}$/;

export function parseLock(text: string | undefined): Lock {
  if (text === undefined) return { stacks: {}, repos: {} };
  const { version, stacks, repos } = parseJsonObject(LOCK_FILE, text);
  if (version !== 1)
    throw new InputError(`${LOCK_FILE} is not a lock that this ctx can read. Upgrade ctx.`);
  const pinned = Object.entries(asObject(stacks)).map(([name, entry]): [string, PinnedStack] => {
    const { git, ref, path, commit, files, quoted } = asObject(entry);
    const ids = asStringMap(files);
    if (
      !/^\w[\w.-]*$/.test(name) ||
      ![commit, ...Object.values(ids)].every((id) => ID.test(String(id))) ||
      !Object.keys(ids).every(isPlainPath)
    )
      throw new InputError(
        `${LOCK_FILE}: the entry of "${name}" is damaged. Restore the file from git.`,
      );
    return [
      name,
      {
        git: String(git),
        ref: asString(ref),
        path: asString(path) ?? '.',
        commit: String(commit),
        files: ids,
        ...(quoted !== undefined && { quoted: asStrings(quoted) }),
      },
    ];
  });
  const known = Object.entries(asObject(repos)).map(([path, entry]): [string, KnownRepo] => [
    path,
    asStringMap(entry),
  ]);
  return { stacks: Object.fromEntries(pinned), repos: Object.fromEntries(known) };
}

export function lockText({ stacks, repos }: Lock): string {
  return `${JSON.stringify({ version: 1, stacks, ...(Object.keys(repos).length > 0 && { repos }) }, null, 2)}\n`;
}

/** Whether a path stays below its folder on every system, and out of git's own. */
export function isPlainPath(path: string): boolean {
  return (
    !/[\\:\p{Cc}]/u.test(path) &&
    path.split('/').every((part) => !/^[. ]*$|^(\.git[. ]*|git~\d)$/i.test(part))
  );
}
