/** A cache as a run of sections, numbers or JSON, which are read back in the order of writing. */

import { at } from '@ctxgraph/workspace';
import { Rows, type Relation } from '../compact/rows';

const WORD = Int32Array.BYTES_PER_ELEMENT;

export class SectionWriter {
  readonly #sections: (Int32Array | string)[] = [];

  numbers(values: Int32Array): void {
    this.#sections.push(values);
  }

  json(value: unknown): void {
    this.#sections.push(JSON.stringify(value));
  }

  rows({ starts, cells }: Rows): void {
    this.#sections.push(starts, cells);
  }

  relation(relation: Relation): void {
    this.rows(relation.out);
    this.rows(relation.in);
  }

  /** Each section stands behind its length in bytes. */
  bytes(): Buffer {
    const sizes = this.#sections.map((each) => Buffer.byteLength(each));
    const bytes = Buffer.allocUnsafe(sizes.reduce((sum, size) => sum + WORD + size, 0));
    let offset = 0;
    this.#sections.forEach((section, index) => {
      const size = at(sizes, index);
      offset = bytes.writeInt32LE(size, offset);
      if (typeof section === 'string') bytes.write(section, offset);
      else bytes.set(new Uint8Array(section.buffer, section.byteOffset, size), offset);
      offset += size;
    });
    return bytes;
  }
}

export class SectionReader {
  #offset = 0;

  constructor(private readonly bytes: Buffer) {}

  /** A copy, since a typed array must start at a multiple of its word. */
  numbers(): Int32Array {
    return new Int32Array(new Uint8Array(this.#next()).buffer);
  }

  /** The text is parsed when it is first asked for. */
  json(): () => unknown {
    const section = this.#next();
    let value: unknown;
    return () => (value ??= JSON.parse(section.toString()));
  }

  rows(): Rows {
    return new Rows(this.numbers(), this.numbers());
  }

  relation(): Relation {
    return { out: this.rows(), in: this.rows() };
  }

  #next(): Buffer {
    const start = this.#offset + WORD;
    this.#offset = start + this.bytes.readInt32LE(this.#offset);
    return this.bytes.subarray(start, this.#offset);
  }
}
