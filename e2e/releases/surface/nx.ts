/** What Nx sees: generators, executors and inferred targets. */

import { dirname, join } from 'node:path';
import { read } from '@ctxgraph/testing';
import { INSTALLED, output, readManifest } from '../workspace';
import { inputsOf, type Schema } from './fields';

type Kind = 'generators' | 'executors';
type Collection = Record<Kind, Record<string, { schema: string }>>;

interface ProjectGraph {
  nodes: Record<
    string,
    { data: { targets: Record<string, { executor: string; cache?: boolean }> } }
  >;
}

export function collection(root: string, kind: Kind): string[] {
  const path = join(INSTALLED, readManifest(root)[kind]);
  const entries = (JSON.parse(read(root, path)) as Collection)[kind];
  return Object.entries(entries).flatMap(([name, { schema }]) =>
    inputsOf(JSON.parse(read(root, join(dirname(path), schema))) as Schema, `ctx:${name}`),
  );
}

export function inferredTargets(root: string): string[] {
  const { graph } = JSON.parse(output(root, 'nx', 'graph', '--print')) as { graph: ProjectGraph };
  return Object.entries(graph.nodes).flatMap(([project, { data }]) =>
    Object.entries(data.targets)
      .filter(([, { executor }]) => executor.startsWith('ctx:'))
      .flatMap(([target, { executor, cache }]) => [
        `${project}:${target} runs ${executor}`,
        ...(cache ? [`${project}:${target} is cached`] : []),
      ]),
  );
}
