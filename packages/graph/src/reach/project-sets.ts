import { memo } from '@ctxgraph/workspace';

/** Sets of projects as the bits of one number, which merge in a single step. */
export class ProjectSets {
  readonly #names: (string | null)[];
  readonly #bits: Map<string | null, bigint>;
  readonly #decoded = new Map<bigint, string[]>();

  constructor(names: string[]) {
    // Files outside every project have a bit too, so that an empty set means "nothing at all".
    this.#names = [null, ...names];
    this.#bits = new Map(this.#names.map((name, index) => [name, 1n << BigInt(index)]));
  }

  of(project: string | null): bigint {
    return this.#bits.get(project) ?? 0n;
  }

  names(set: bigint): string[] {
    return memo(this.#decoded, set, () =>
      placesIn(set).flatMap((place) => this.#names[place] ?? []),
    );
  }
}

/** The bits that are set, lowest first. */
export function placesIn(set: bigint): number[] {
  const digits = set.toString(2);
  const places: number[] = [];
  for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1))
    places.push(digits.length - 1 - at);
  return places.reverse();
}

export function union(a: bigint, b: bigint): bigint {
  return a | b;
}
