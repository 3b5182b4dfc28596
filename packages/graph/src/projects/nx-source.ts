/** Where Nx's project graph comes from: the caller, our cache, or Nx, which takes seconds. */

import type { GraphOptions } from '../build-graph';
import { readCache, writeCache } from '../cache';
import type { Module } from '../parse/module';
import type { Survey } from '../survey';
import { askNx } from './ask-nx';
import type { NxGraph } from './nx-api';

export type NxSource = () => Promise<NxGraph>;

/** @returns `undefined` where there is no Nx to ask. */
export function nxSource(
  { workspace: { root }, nxInputs, warnings }: Survey,
  modules: Map<string, Module>,
  { nxGraph, writeCache: mayWrite }: GraphOptions,
): NxSource | undefined {
  if (nxGraph) return () => Promise.resolve(nxGraph);
  if (nxInputs === '') return undefined;
  if (nxInputs === undefined) return () => askNx(root);
  return async () => {
    // Of plain code, Nx reads only which specifiers it imports.
    const specifiers = [...modules.values()].map(({ imports }) =>
      imports.map(({ specifier }) => specifier),
    );
    const key = JSON.stringify([nxInputs, specifiers]);
    const stored = readCache(root, 'nx', key);
    if (stored !== undefined) return JSON.parse(stored) as NxGraph;
    const graph = await askNx(root);
    if (mayWrite) writeCache(root, 'nx', JSON.stringify(graph), warnings, key);
    return graph;
  };
}
