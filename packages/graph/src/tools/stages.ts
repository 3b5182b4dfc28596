import type { Module } from '@ctxgraph/model';
import type { Resolved, Resolving } from '../resolve/resolve-all';
import type { Tools } from './read-tools';
import type { Setup } from './set-up';

/** The stages of the analysis that are worth caching, which its caller supplies. See `caching/`. */
export interface Stages {
  parse: () => Promise<Map<string, Module>>;
  setUp: (modules: Map<string, Module>) => Promise<Setup>;
  readTools: (resolving: Resolving, modules: Map<string, Module>) => Promise<Tools>;
  resolve: (resolving: Resolving, modules: Map<string, Module>) => Resolved;
}
