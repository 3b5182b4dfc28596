/** What a process that builds many graphs keeps between them. All of it goes by content, so none can be stale. */

import type { Module } from '@ctxgraph/model';

/** By then the answer that needed the graph has been given. */
const LATER_MS = 100;

export class GraphMemory {
  /** Those of the last graph, by digest. */
  modules = new Map<string | undefined, Module>();
  readonly #decoded = new Map<string, { text: string; value: unknown }>();
  #pending: NodeJS.Timeout | undefined;

  /** What was made of a cache's text, as long as that is the same. */
  decoded<T>(name: string, text: string, decode: (text: string) => T): T {
    const known = this.#decoded.get(name);
    const value = known?.text === text ? (known.value as T) : decode(text);
    this.#decoded.set(name, { text, value });
    return value;
  }

  /** Stores a graph once nobody waits for it, unless a newer one comes first. */
  later(store: () => void): void {
    clearTimeout(this.#pending);
    this.#pending = setTimeout(store, LATER_MS).unref();
  }
}

export function decoded<T>(
  memory: GraphMemory | undefined,
  name: string,
  text: string,
  decode: (text: string) => T,
): T {
  return memory ? memory.decoded(name, text, decode) : decode(text);
}
