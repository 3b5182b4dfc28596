/** Finds the files that have rare things in common with one: words of their names, or what they import. */

import { memo } from '@ctxgraph/workspace';

export interface Similar {
  /** The cosine of the two files' traits, from 0 to 1. */
  share: number;
  /** The rarest trait that they share. */
  trait: string;
}

/** A trait of more files than this says nothing of any two, and would only cost time. */
const COMMON = 200;

export class Similarity {
  readonly #lengths = new Map<string, number>();

  readonly #weights = new Map<string, number>();

  /**
   * @param count how many files there are to compare.
   * @param traitsOf those of a file, without repeats.
   */
  constructor(
    private readonly count: number,
    private readonly traitsOf: (path: string) => string[],
    private readonly holdersOf: (trait: string) => string[],
  ) {}

  like(path: string): Map<string, Similar> {
    const found = new Map<string, Similar>();
    const rarestFirst = this.traitsOf(path).toSorted((a, b) => this.#weight(b) - this.#weight(a));
    for (const trait of rarestFirst) {
      const holders = this.holdersOf(trait);
      for (const other of holders.length > COMMON ? [] : holders)
        memo(found, other, () => ({ share: 0, trait })).share +=
          this.#weight(trait) / (this.#length(path) * this.#length(other));
    }
    found.delete(path);
    return found;
  }

  #weight(trait: string): number {
    return memo(
      this.#weights,
      trait,
      () => Math.log((this.count + 1) / this.holdersOf(trait).length) ** 2,
    );
  }

  #length(path: string): number {
    return memo(this.#lengths, path, () =>
      Math.sqrt(this.traitsOf(path).reduce((sum, trait) => sum + this.#weight(trait), 0)),
    );
  }
}
