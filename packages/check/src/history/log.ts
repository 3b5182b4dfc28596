/** Reads the history once: a later run reads only the commits that are new, and gives the same answer. */

import { hash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { asciiJson, decodeText, fields, readCache, writeCache } from '@ctxgraph/workspace';
import { askGit, type Commit } from './ask-git';

export interface Query {
  /** For `git log`. */
  options: string[];
  /** The one file to look at. */
  path?: string;
}

export interface Entry {
  commit: string;
  /** What git printed for it. */
  fields: string[];
}

interface Known {
  head: string;
  entries: Entry[];
}

export class Log {
  /** False in a shallow clone, and without a commit. */
  readonly isWhole: boolean;
  readonly #root: string;
  /** `undefined` without a commit. */
  readonly #head: string | undefined;
  /** What changes git's answers about a commit: the workspace's folder, a shallow clone's depth, grafts. */
  readonly #key: string;

  /** @param warnings gets what there is to say about the cache. */
  constructor(
    root: string,
    readonly warnings: string[],
  ) {
    const [shallow, grafts, prefix, head, ...replacements] =
      askGit(root, [
        'rev-parse',
        ...['--git-path', 'shallow', '--git-path', 'info/grafts', '--show-prefix'],
        ...['HEAD^{commit}', '--glob=refs/replace'],
      ])
        ?.toString()
        .split('\n') ?? [];
    const textOf = (path: string | undefined): string =>
      path !== undefined && existsSync(resolve(root, path))
        ? readFileSync(resolve(root, path), 'utf8')
        : '';
    const depth = textOf(shallow);
    this.#root = root;
    this.#head = head;
    this.isWhole = head !== undefined && depth === '';
    this.#key = JSON.stringify([prefix, depth, textOf(grafts), replacements]);
    if (depth !== '')
      warnings.push(
        'This clone is shallow, so paths and scripts that went before its first commit are judged by the wording alone. Run "git fetch --unshallow" to find more.',
      );
  }

  /** Git's answer as text. One about a commit holds for good, and is cached. */
  askAbout(commit: Commit, args: string[]): string | undefined {
    const name = `past-${hash('sha1', args.join('\0')).slice(0, 16)}`;
    const cached = commit === undefined ? undefined : readCache(this.#root, name, this.#key);
    if (cached !== undefined) return cached;
    const output = askGit(this.#root, args);
    const text = output && decodeText(output);
    if (commit !== undefined && text !== undefined)
      writeCache(this.#root, name, text, [], this.#key);
    return text;
  }

  /** The commits for which git prints something, newest first. */
  read(name: string, query: Query): Entry[] {
    const head = this.#head;
    if (head === undefined) return [];
    const cached = readCache(this.#root, name, this.#key);
    const known = cached === undefined ? undefined : (JSON.parse(cached) as Known);
    if (known?.head === head) return known.entries;

    const entries = (known && this.#extended(known, head, query)) ?? this.#log(head, query);
    if (entries === undefined) return [];
    writeCache(this.#root, name, asciiJson({ head, entries }), this.warnings, this.#key);
    return entries;
  }

  /** `undefined` if all has to be read again. */
  #extended(known: Known, head: string, query: Query): Entry[] | undefined {
    const range = `${known.head}..${head}`;
    const added = this.#revisions('--parents', range);
    if (added === undefined) return undefined;
    const isStraight =
      added.every((line) => line.split(' ').length === 2) && added.at(-1)?.endsWith(known.head);
    if (isStraight) return this.#log(range, query)?.concat(known.entries);
    // For one file, git follows only the side of a merge that it came from, so old commits may come or go.
    if (query.path !== undefined) return undefined;

    // A merge puts commits between the known ones, and a rebase or a switch takes some away.
    const fresh = this.#log(range, query);
    if (fresh === undefined) return undefined;
    const all = new Map([...known.entries, ...fresh].map((entry) => [entry.commit, entry]));
    return this.#revisions(head)?.flatMap((commit) => all.get(commit) ?? []);
  }

  #revisions(...args: string[]): string[] | undefined {
    return askGit(this.#root, ['rev-list', ...args, '--'])
      ?.toString()
      .split('\n')
      .filter(Boolean);
  }

  #log(range: string, { options, path }: Query): Entry[] | undefined {
    const output = askGit(this.#root, [
      'log',
      '-z',
      '--relative',
      '--no-renames',
      '--no-show-signature',
      '--no-follow',
      '--format=/%H',
      range,
      ...options,
      '--',
      ...(path === undefined ? [] : [`:(literal)${path}`]),
    ]);
    if (output === undefined) return undefined;
    const entries: Entry[] = [];
    for (const field of fields(output).map((each) => each.replace(/^\n/, '')))
      if (field.startsWith('/')) entries.push({ commit: field.slice(1), fields: [] });
      else entries.at(-1)?.fields.push(field);
    return entries;
  }
}
