/** Answers who leads to a file, from the edges that are kept at their far ends. */

import type { AssessedFile, Edge, Edges, File, UseBy } from '@ctxgraph/model';
import { at, got } from '@ctxgraph/workspace';
import type { NameEdges } from './name-edges';
import { cellOf, idIn, POSSIBLE, relationOf, Rows, TYPE_ONLY, type Relation } from './rows';

/** The edges that name no symbol. */
export interface FileEdges {
  imports: Relation;
  loads: Relation;
  wrappers: Relation;
}

const FLAGS_OF = { eager: 0, lazy: POSSIBLE, types: TYPE_ONLY };

export function fileEdgesOf(files: File[], ids: Map<string, number>): FileEdges {
  const relation = (cellsOf: (file: File) => number[]): Relation =>
    relationOf(Rows.of(files.map(cellsOf)), files.length);
  const cellFor = (path: string, flags = 0): number => cellOf(got(ids, path), flags);
  return {
    imports: relation(({ imports }) =>
      imports.map(({ file, timing }) => cellFor(file, FLAGS_OF[timing])),
    ),
    loads: relation(({ loads }) => loads.map((path) => cellFor(path))),
    wrappers: relation(({ wrappers }) => wrappers.map((path) => cellFor(path))),
  };
}

export class EdgeIndex implements Edges {
  constructor(
    readonly files: AssessedFile[],
    readonly ids: Map<string, number>,
    readonly names: NameEdges,
    readonly plain: FileEdges,
  ) {}

  importersOf(path: string): AssessedFile[] {
    const id = this.ids.get(path);
    return id === undefined ? [] : this.plain.imports.in.map(id, (cell) => this.#fileIn(cell));
  }

  usesOf(path: string, symbol: string, kind: 'uses' | 'forwards' = 'uses'): UseBy[] {
    const { names } = this;
    const found: UseBy[] = [];
    const [start, end] = this.#symbolsOf(path);
    const texts = names.symbols.texts();
    for (let id = firstFrom(texts, symbol, start, end); id < end && texts[2 * id] === symbol; id++)
      names[kind].in.forEachIn(id, (cell) =>
        found.push({
          user: this.#fileIn(cell),
          use: names.useIn(cellOf(id, cell & (TYPE_ONLY | POSSIBLE))),
        }),
      );
    return found;
  }

  into(path: string, counts: (user: AssessedFile) => boolean): Edge[] {
    const { names, plain } = this;
    const id = this.ids.get(path);
    if (id === undefined) return [];
    const found: [user: number, edge: Edge][] = [];
    const addAll = (kind: Edge['kind'], rows: Rows, row: number, symbol?: string): void => {
      rows.forEachIn(row, (cell) => {
        const user = this.#fileIn(cell);
        if (counts(user))
          found.push([idIn(cell), { user, kind, symbol, typeOnly: (cell & TYPE_ONLY) !== 0 }]);
      });
    };
    const [start, end] = this.#symbolsOf(path);
    const addNamed = (kind: Edge['kind'], { in: rows }: Relation): void => {
      for (let row = start; row < end; row++)
        addAll(kind, rows, row, names.symbols.texts()[2 * row]);
    };
    addNamed('use', names.uses);
    addAll('load', plain.loads.in, id);
    addAll('wrap', plain.wrappers.in, id);
    addAll('passage', names.passages.in, id);
    addNamed('forward', names.forwards);
    addAll('import', plain.imports.in, id);
    return found.sort((a, b) => a[0] - b[0]).map((pair) => pair[1]);
  }

  #fileIn(cell: number): AssessedFile {
    return at(this.files, idIn(cell));
  }

  #symbolsOf(path: string): [start: number, end: number] {
    const [id, { starts }] = [this.ids.get(path), this.names.symbols];
    return id === undefined ? [0, 0] : [at(starts, id), at(starts, id + 1)];
  }
}

/** The first of some sorted symbols that is not before a given one. */
function firstFrom(texts: string[], symbol: string, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (at(texts, 2 * middle) < symbol) low = middle + 1;
    else high = middle;
  }
  return low;
}
