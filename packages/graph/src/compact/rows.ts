/** Lists of numbers, one for each id, in two typed arrays. */

/** A cell is an id with two flags, so that an edge is one number. */
export const TYPE_ONLY = 1;
export const POSSIBLE = 2;
const FLAGS = TYPE_ONLY | POSSIBLE;

export function cellOf(id: number, flags = 0): number {
  return (id << 2) | flags;
}

export function idIn(cell: number): number {
  return cell >> 2;
}

export class Rows {
  /** @param starts for each row where it starts among the cells, and then where the last one ends. */
  constructor(
    readonly starts: Int32Array,
    readonly cells: Int32Array,
  ) {}

  static of(lists: readonly (readonly number[])[]): Rows {
    const starts = new Int32Array(lists.length + 1);
    lists.forEach((list, row) => (starts[row + 1] = (starts[row] ?? 0) + list.length));
    const cells = new Int32Array(starts[lists.length] ?? 0);
    lists.forEach((list, row) => {
      if (list.length > 0) cells.set(list, starts[row]);
    });
    return new Rows(starts, cells);
  }

  forEachIn(row: number, visit: (cell: number) => void): void {
    const { cells, starts } = this;
    const end = starts[row + 1] ?? 0;
    for (let index = starts[row] ?? end; index < end; index++) visit(cells[index] ?? 0);
  }

  map<T>(row: number, convert: (cell: number) => T): T[] {
    const start = this.starts[row] ?? 0;
    const items = new Array<T>(this.sizeOf(row));
    for (let index = 0; index < items.length; index++)
      items[index] = convert(this.cells[start + index] ?? 0);
    return items;
  }

  /** Gives each cell's id its new number, in place. */
  renumber(places: Int32Array): void {
    const { cells } = this;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index] ?? 0;
      cells[index] = ((places[cell >> 2] ?? 0) << 2) | (cell & FLAGS);
    }
  }

  sizeOf(row: number): number {
    return (this.starts[row + 1] ?? 0) - (this.starts[row] ?? 0);
  }

  /**
   * The same edges from their other ends, in order of id. An edge that is there twice comes once,
   * with the flags that both have.
   * @param width how many ids the cells can hold.
   */
  turned(width: number): Rows {
    const { cells, starts } = this;
    const [turned, last] = [new Int32Array(width + 1), new Int32Array(width).fill(-1)];
    for (let row = 0, index = 0; index < cells.length; index++) {
      while (index === starts[row + 1]) row++;
      const id = (cells[index] ?? 0) >> 2;
      if (last[id] !== row) turned[id + 1] = (turned[id + 1] ?? 0) + 1;
      last[id] = row;
    }
    for (let id = 0; id < width; id++) turned[id + 1] = (turned[id + 1] ?? 0) + (turned[id] ?? 0);

    const [result, next] = [new Int32Array(turned[width] ?? 0), turned.slice()];
    last.fill(-1);
    for (let row = 0, index = 0; index < cells.length; index++) {
      while (index === starts[row + 1]) row++;
      const cell = cells[index] ?? 0;
      const id = cell >> 2;
      const place = next[id] ?? 0;
      if (last[id] === row) result[place - 1] = (result[place - 1] ?? 0) & (cell | ~FLAGS);
      else {
        result[place] = (row << 2) | (cell & FLAGS);
        next[id] = place + 1;
        last[id] = row;
      }
    }
    return new Rows(turned, result);
  }
}

/** Edges of one kind, from both ends. */
export interface Relation {
  out: Rows;
  in: Rows;
}

/** Turning rows round twice also sorts them, and merges what is said twice. */
export function relationOf(rows: Rows, width: number): Relation {
  const turned = rows.turned(width);
  return { out: turned.turned(rows.starts.length - 1), in: turned };
}
