/** A node whose children stay in oxc's memory until they are asked for. */

import type { Node } from 'oxc-parser';

export interface Arena {
  /** oxc's memory, for as long as it holds this tree. */
  int32: Int32Array | undefined;
}

/** How oxc lays out a node that is nothing but a span and a list. */
export interface ListLayout {
  type: 'BlockStatement' | 'ObjectExpression' | 'TSTypeLiteral';
  /** The bytes from the node's position to its list. */
  listAt: number;
  /** Builds the item that stands at a position. */
  readItem: (position: number) => Node;
}

/** A list is an address and, 8 bytes on, a length. An item is a tag and, 8 bytes on, a node's address. */
const ITEM_BYTES = 16;

/**
 * One class serves all types, which keeps the readers' lookups fast. So tell these nodes apart by
 * `type`, never by whether they have a `body`.
 */
export class LazyNode {
  readonly type: ListLayout['type'];
  readonly start: number;
  readonly end: number;
  private items: (Node | undefined)[] | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly position: number,
    private readonly layout: ListLayout,
  ) {
    this.type = layout.type;
    // Every node of oxc starts with its span.
    this.start = this.numberAt(position);
    this.end = this.numberAt(position + 4);
  }

  get body(): Node[] {
    return this.all();
  }

  get properties(): Node[] {
    return this.all();
  }

  get members(): Node[] {
    return this.all();
  }

  /** The first child that ends after an offset. No other child is built. */
  firstEndingAfter(offset: number): Node | undefined {
    const list = this.position + this.layout.listAt;
    const first = this.numberAt(list);
    const length = this.numberAt(list + 8);
    let low = 0;
    let high = length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const child = this.numberAt(first + middle * ITEM_BYTES + 8);
      if (this.numberAt(child + 4) > offset) high = middle;
      else low = middle + 1;
    }
    return low < length ? this.item(low, first, length) : undefined;
  }

  private all(): Node[] {
    const list = this.position + this.layout.listAt;
    const [first, length] = [this.numberAt(list), this.numberAt(list + 8)];
    return Array.from({ length }, (_, index) => this.item(index, first, length));
  }

  /** Readers compare nodes by identity, so each is built once. */
  private item(index: number, first: number, length: number): Node {
    this.items ??= new Array<Node | undefined>(length);
    return (this.items[index] ??= this.layout.readItem(first + index * ITEM_BYTES));
  }

  private numberAt(position: number): number {
    const number = this.arena.int32?.[position >> 2];
    if (number === undefined) throw new Error('A lazy syntax tree was read after the next parse.');
    return number;
  }
}
