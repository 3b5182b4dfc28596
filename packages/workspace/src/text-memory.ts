import { digestOf, readCache, writeCache } from './cache';
import { once } from './collections';

/** Past this many entries, the first made are dropped. */
const LIMIT = 5000;

/** What was made of texts whose parser is slow to load and to warm up, kept between runs. */
export class TextMemory {
  readonly #known = once(
    () => new Map(JSON.parse(readCache(this.root, 'texts') ?? '[]') as [string, unknown][]),
  );
  #hasGrown = false;

  constructor(private readonly root: string) {}

  /** @returns `undefined` if nothing was kept for this text. */
  recall(purpose: string, text: string): unknown {
    return this.#known().get(digestOf(purpose + text));
  }

  /** @param value JSON. */
  keep<T>(purpose: string, text: string, value: T): T {
    this.#known().set(digestOf(purpose + text), value);
    this.#hasGrown = true;
    return value;
  }

  save(): void {
    if (this.#hasGrown)
      writeCache(this.root, 'texts', JSON.stringify([...this.#known()].slice(-LIMIT)), []);
    this.#hasGrown = false;
  }
}
