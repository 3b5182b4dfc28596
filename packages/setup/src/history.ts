/** What git shows of the settings before and after each run of `ctx init`. */

import { decodeText, git, memo, once, tryGit } from '@ctxgraph/workspace';
import type { Edits } from './edits';
import { isWired, TELLING_FILES } from './signs';

/** Lines that a run of `ctx init` adds to one of the telling files. */
const WIRING =
  /# ctx:|ctx(graph)?:sync|agents-md"|start-ctx|ctx hook|"ctx", *"mcp"|AGENTS.index(,CLAUDE)?[}]/;

/** A commit, or `undefined` for the working tree. */
type State = string | undefined;
type TextTest = (text: string | undefined) => boolean;

export class History {
  readonly #hasHead: boolean;
  readonly #texts = new Map<string, string | undefined>();

  /** The changes that touched our wiring, newest first. One whose parent the clone lacks is left out. */
  readonly #steps = once((): { before: string; after: State }[] => {
    const log = ['log', '--first-parent', '-m', '--format=%H %P', `-G${WIRING.source}`];
    const committed = (tryGit(this.edits.root, ...log, '--', ...TELLING_FILES) ?? '')
      .split('\n')
      .map((line) => line.split(' '))
      .flatMap(([after, before]) => (before ? [{ before, after }] : []));
    const count = (state: State, path: string): number =>
      (this.#at(state, path) ?? '').split('\n').filter((line) => WIRING.test(line)).length;
    const isUncommitted =
      this.#hasHead && TELLING_FILES.some((path) => count(undefined, path) > count('HEAD', path));
    return isUncommitted ? [{ before: 'HEAD', after: undefined }, ...committed] : committed;
  });

  /** Commits that may hold a file as it was before `ctx init` touched it, newest first. */
  readonly #earlier = once(() =>
    this.#hasHead ? [...new Set(['HEAD', ...this.#steps().map(({ before }) => before)])] : [],
  );

  constructor(private readonly edits: Edits) {
    this.#hasHead = tryGit(edits.root, 'rev-parse', '--verify', 'HEAD') !== undefined;
  }

  /** Whether a test held for a file in the last commit without our wiring. */
  heldBefore(path: string, test: TextTest): boolean {
    const commit = this.#earlier().find((each) => !isWired((file) => this.#at(each, file)));
    return commit !== undefined && test(this.#at(commit, path));
  }

  /** If a test began to hold for a file together with some wiring: the file just before that. */
  cameWithWiring(path: string, test: TextTest): { former: string | undefined } | undefined {
    const step = this.#steps().find(
      ({ before, after }) => test(this.#at(after, path)) && !test(this.#at(before, path)),
    );
    return step && { former: this.#at(step.before, path) };
  }

  /** The newest of a file's texts from before some wiring that passes a test. */
  formerText(path: string, test: (text: string) => boolean): string | undefined {
    for (const commit of this.#earlier()) {
      const text = this.#at(commit, path);
      if (text !== undefined && test(text)) return text;
    }
    return undefined;
  }

  #at(state: State, path: string): string | undefined {
    if (state === undefined) return this.edits.originalIfReadable(path);
    const { root } = this.edits;
    const object = `${state}:./${this.edits.real(path)}`;
    return memo(this.#texts, object, () =>
      tryGit(root, 'cat-file', '-t', object) === 'blob'
        ? decodeText(git(root, 'cat-file', '--filters', object))
        : undefined,
    );
  }
}
