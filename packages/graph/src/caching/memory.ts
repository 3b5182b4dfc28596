/** What a process that builds many graphs keeps between them. It goes by content, or by the keys of the caches. */

import type { Module } from '@ctxgraph/model';
import { stampSources, type Files, type Sources } from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';

export class GraphMemory {
  /** The parsed modules of the last graph, by digest. */
  modules = new Map<string | undefined, Module>();
  graph: { key: string; sources: Sources; analysis: Analysis } | undefined;
  snapshot: { key: string | undefined; text: string } | undefined;
  readonly #decoded = new Map<string, { text: string; value: unknown }>();

  /** What was made of a cache's text, as long as that is the same. */
  decoded<T>(name: string, text: string, decode: (text: string) => T): T {
    const known = this.#decoded.get(name);
    const value = known?.text === text ? (known.value as T) : decode(text);
    this.#decoded.set(name, { text, value });
    return value;
  }

  hold(key: string, files: Files, analysis: Analysis): void {
    const sources = stampSources(files);
    this.graph = sources && { key, sources, analysis };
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
