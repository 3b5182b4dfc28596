/** A cache as a run of sections, numbers or JSON, which are read back in the order of writing. */

import { Rows, type Relation } from '../compact/rows';

const WORD = Int32Array.BYTES_PER_ELEMENT;

export class SectionWriter {
  /** Each section, behind its length in bytes. */
  readonly parts: Uint8Array[] = [];

  numbers({ buffer, byteOffset, byteLength }: Int32Array): void {
    this.#add(new Uint8Array(buffer, byteOffset, byteLength));
  }

  json(value: unknown): void {
    this.#add(Buffer.from(JSON.stringify(value)));
  }

  rows({ starts, cells }: Rows): void {
    this.numbers(starts);
    this.numbers(cells);
  }

  relation(relation: Relation): void {
    this.rows(relation.out);
    this.rows(relation.in);
  }

  #add(section: Uint8Array): void {
    const length = Buffer.allocUnsafe(WORD);
    length.writeInt32LE(section.length);
    this.parts.push(length, section);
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
    return () => (value ??= JSON.parse(section.toString()) as unknown);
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
