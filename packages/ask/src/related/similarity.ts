/** Finds the files that have rare things in common with one: words of their names, or what they import. */

import { append, memo } from '@ctxgraph/workspace';

export interface Similar {
  /** The cosine of the two files' traits, from 0 to 1. */
  share: number;
  /** The rarest trait that they share. */
  trait: string;
}

/** A trait of more files than this says nothing of any two, and would only cost time. */
const COMMON = 200;

export class Similarity {
  readonly #holders = new Map<string, string[]>();
  readonly #lengths = new Map<string, number>();

  /** @param traits of each file, without repeats. */
  constructor(private readonly traits: Map<string, string[]>) {
    traits.forEach((own, path) => {
      own.forEach((trait) => {
        append(this.#holders, trait, path);
      });
    });
  }

  like(path: string): Map<string, Similar> {
    const found = new Map<string, Similar>();
    const rarestFirst = (this.traits.get(path) ?? []).toSorted(
      (a, b) => this.#weight(b) - this.#weight(a),
    );
    for (const trait of rarestFirst) {
      const holders = this.#holders.get(trait) ?? [];
      for (const other of holders.length > COMMON ? [] : holders)
        memo(found, other, () => ({ share: 0, trait })).share +=
          this.#weight(trait) / (this.#length(path) * this.#length(other));
    }
    found.delete(path);
    return found;
  }

  #weight(trait: string): number {
    return Math.log((this.traits.size + 1) / (this.#holders.get(trait)?.length ?? 1)) ** 2;
  }

  #length(path: string): number {
    return memo(this.#lengths, path, () =>
      Math.sqrt((this.traits.get(path) ?? []).reduce((sum, trait) => sum + this.#weight(trait), 0)),
    );
  }
}
