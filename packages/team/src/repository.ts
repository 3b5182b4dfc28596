/** A git repository that is asked about its objects: the user's own, or a stack's bare copy. */

import { at, gitWith, InputError, isTrusted, tryGit, type GitOptions } from '@ctxgraph/workspace';

export class Repository {
  readonly #flags: string[];

  constructor(
    readonly folder: string,
    readonly kind: 'checkout' | 'bare',
  ) {
    // Left to search, git would take the repository around a damaged bare one.
    this.#flags = kind === 'bare' ? ['--git-dir=.'] : [];
  }

  /** @throws {InputError} with what git said. */
  run(args: string[], options: GitOptions = {}): Buffer {
    return gitWith(this.folder, [...this.#flags, ...args], options);
  }

  /** `undefined` if git fails. */
  ask(...args: string[]): string | undefined {
    return tryGit(this.folder, ...this.#flags, ...args);
  }

  isAncestor(commit: string, of: string): boolean {
    return this.ask('merge-base', '--is-ancestor', commit, of) !== undefined;
  }

  isShallow(): boolean {
    return this.ask('rev-parse', '--is-shallow-repository') === 'true';
  }

  /** The contents of the files with these ids, as far as the repository has them. */
  blobs(ids: string[]): Map<string, Buffer> {
    const found = new Map<string, Buffer>();
    if (ids.length === 0) return found;
    const output = this.run(['cat-file', '--batch'], { input: `${ids.join('\n')}\n` });
    for (let offset = 0; offset < output.length;) {
      const lineEnd = output.indexOf('\n', offset);
      const header = output.toString('latin1', offset, lineEnd).split(' ');
      const [, type, size] = header;
      offset = lineEnd + 1;
      if (size === undefined) continue;
      if (type === 'blob') found.set(at(header, 0), output.subarray(offset, offset + Number(size)));
      offset += Number(size) + 1;
    }
    return found;
  }
}

/** A stranger's checkout names the addresses, and git would go there with the user's credentials. */
export function requireTrust(action: string): void {
  if (!isTrusted())
    throw new InputError(
      `${action} takes your git credentials to addresses that this checkout names, so it is refused with --untrusted. Run it in a checkout that you trust.`,
    );
}
