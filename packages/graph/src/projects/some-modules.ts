import type { Module } from '@ctxgraph/model';

/** The modules by path, for a reader that wants few of them. Each may be parsed only when it is asked for. */
export interface SomeModules {
  keys: () => Iterable<string>;
  get: (path: string) => Module | undefined;
}
