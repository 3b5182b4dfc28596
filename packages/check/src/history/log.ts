/** Reads the history once: a later run reads only the commits that are new. */

import { resolve } from 'node:path';
import { asciiJson, contentAt, fields, readCache, writeCache } from '@ctxgraph/workspace';
import { askGit } from './ask-git';

export class Log {
  readonly #root: string;
  /** `undefined` without a commit. */
  readonly #head: string | undefined;
  /** Changes when a shallow clone is deepened. */
  readonly #depth: string;

  /** @param warnings gets what there is to say about the cache. */
  constructor(
    root: string,
    private readonly warnings: string[],
  ) {
    const [shallow, head] =
      askGit(root, ['rev-parse', '--git-path', 'shallow', '--verify', 'HEAD'])
        ?.toString()
        .split('\n') ?? [];
    this.#root = root;
    this.#head = head;
    this.#depth =
      shallow === undefined ? '' : (contentAt(resolve(root, shallow))?.toString() ?? '');
    if (this.#depth !== '')
      warnings.push(
        'This clone is shallow, so paths and scripts that went before its first commit are judged by the wording alone. Run "git fetch --unshallow" to find more.',
      );
  }

  /**
   * @param args for `git log`, after the range.
   * @param extract gets git's fields, in which `/` and a hash open each commit.
   * @returns what it made of them, newest first.
   */
  read<T>(name: string, args: string[], extract: (fields: string[]) => T[]): T[] {
    const [root, head] = [this.#root, this.#head];
    if (head === undefined) return [];
    const cached = readCache(root, name, this.#depth);
    const known =
      cached === undefined ? undefined : (JSON.parse(cached) as { head: string; items: T[] });
    if (known?.head === head) return known.items;

    const base =
      known && askGit(root, ['merge-base', '--is-ancestor', known.head, head]) ? known : undefined;
    const output = askGit(root, [
      'log',
      '-z',
      '--relative',
      '--no-renames',
      '--no-show-signature',
      '--no-follow',
      '--format=/%H',
      base ? `${base.head}..${head}` : head,
      ...args,
    ]);
    if (output === undefined) return [];
    const items = extract(fields(output).map((field) => field.replace(/^\n/, ''))).concat(
      base?.items ?? [],
    );
    writeCache(root, name, asciiJson({ head, items }), this.warnings, this.#depth);
    return items;
  }
}
