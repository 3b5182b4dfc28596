import type { Graph } from '@ctxgraph/model';
import type { EdgeIndex } from './edge-index';

/** The part of a graph that is worked out, and can be stored. */
export interface Analysis extends Omit<Graph, 'workspace' | 'names'> {
  edges: EdgeIndex;
}
