/** What a process that builds many graphs keeps between them. It goes by content, or by the keys of the caches. */

import type { Module } from '@ctxgraph/model';
import type { Files } from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';

/** By then the answer that needed the graph has been given. */
const LATER_MS = 100;

export class GraphMemory {
  /** The parsed modules of the last graph, by digest. */
  modules = new Map<string | undefined, Module>();
  /** `sources` are the files that were read to make it, with their stamps. */
  graph:
    | { key: string; sources: [path: string, stamp: string | undefined][]; analysis: Analysis }
    | undefined;
  snapshot: { key: string | undefined; text: string } | undefined;
  readonly #decoded = new Map<string, { text: string; value: unknown }>();
  #pending: NodeJS.Timeout | undefined;

  /** What was made of a cache's text, as long as that is the same. */
  decoded<T>(name: string, text: string, decode: (text: string) => T): T {
    const known = this.#decoded.get(name);
    const value = known?.text === text ? (known.value as T) : decode(text);
    this.#decoded.set(name, { text, value });
    return value;
  }

  hold(key: string, files: Files, analysis: Analysis): void {
    const sources = [...files.wasRead].map((path): [string, string | undefined] => [
      path,
      files.stamp(path),
    ]);
    // A file without a stamp may change unseen.
    this.graph = sources.every(([, stamp]) => stamp !== undefined)
      ? { key, sources, analysis }
      : undefined;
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
