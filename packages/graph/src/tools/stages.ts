import type { Module } from '@ctxgraph/model';
import type { NxGraph } from '../projects/nx-api';
import type { Resolved, Resolving } from '../resolve/resolve-all';
import type { Tools } from './read-tools';

/** The stages of the analysis that are worth caching, which its caller supplies. See `caching/`. */
export interface Stages {
  parse: () => Promise<Map<string, Module>>;
  askNx: (modules: Map<string, Module>) => Promise<NxGraph | undefined>;
  readTools: (resolving: Resolving, modules: Map<string, Module>) => Promise<Tools>;
  resolve: (resolving: Resolving, modules: Map<string, Module>) => Resolved;
}
