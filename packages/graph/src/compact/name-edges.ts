/** The edges that come from following names, which are most of a graph: numbers inside, and paths outside. */

import type { Passage, Use } from '@ctxgraph/model';
import { at, NOTHING } from '@ctxgraph/workspace';
import { idIn, POSSIBLE, TYPE_ONLY, type Relation } from './rows';
import type { Symbols } from './symbols';

export class NameEdges {
  /** By cell. A thousand files that use one name share one object. */
  readonly #shared: (Use | undefined)[];

  /** `uses` and `forwards` lead from files to symbols, and `passages` to files. */
  constructor(
    readonly paths: string[],
    readonly symbols: Symbols,
    readonly uses: Relation,
    readonly forwards: Relation,
    readonly passages: Relation,
  ) {
    this.#shared = new Array<undefined>(4 * symbols.files.length).fill(undefined);
  }

  usesBy(user: number): Use[] {
    return this.uses.out.sizeOf(user) === 0 ? NOTHING : this.uses.out.map(user, this.useIn);
  }

  /** A file's uses, without those of the files that do not count. */
  usesWhere(user: number, counts: (file: number) => boolean): Use[] {
    const found: Use[] = [];
    this.uses.out.forEachIn(user, (cell) => {
      if (counts(this.symbols.files[idIn(cell)] ?? 0)) found.push(this.useIn(cell));
    });
    return found;
  }

  forwardsBy(user: number): Use[] {
    const { out } = this.forwards;
    return out.sizeOf(user) === 0 ? NOTHING : out.map(user, this.useIn);
  }

  passagesBy(user: number): Passage[] {
    return this.passages.out.map(user, (cell) => ({
      file: at(this.paths, idIn(cell)),
      typeOnly: (cell & TYPE_ONLY) !== 0,
    }));
  }

  /** Visits the file and the flags of each of a file's uses, in order of file, and makes no object. */
  forEachUse(user: number, visit: (file: number, flags: number) => void): void {
    const { starts, cells } = this.uses.out;
    const { files } = this.symbols;
    const end = starts[user + 1] ?? 0;
    for (let index = starts[user] ?? end; index < end; index++) {
      const cell = cells[index] ?? 0;
      visit(files[cell >> 2] ?? 0, cell & (TYPE_ONLY | POSSIBLE));
    }
  }

  readonly useIn = (cell: number): Use => (this.#shared[cell] ??= this.#newUse(cell));

  #newUse(cell: number): Use {
    const [id, texts] = [idIn(cell), this.symbols.texts()];
    const use: Use = {
      file: at(this.paths, at(this.symbols.files, id)),
      symbol: at(texts, 2 * id),
      name: at(texts, 2 * id + 1),
      typeOnly: (cell & TYPE_ONLY) !== 0,
    };
    if (cell & POSSIBLE) use.isPossible = true;
    return use;
  }
}
