/** The finished graph between runs: on disk, and for a server also in memory. */

import {
  confirmSources,
  readCache,
  readDerivedBytes,
  writeCache,
  writeDerived,
} from '@ctxgraph/workspace';
import type { Analysis } from '../compact/analysis';
import type { GraphOptions } from './options';
import { reviveGraph, storeGraph } from './stored-graph';
import type { Survey } from './survey-types';

export function keptGraph(
  { workspace: { files }, paths, memory }: Survey,
  key: string,
): Analysis | undefined {
  const held = memory?.graph;
  if (held?.key === key && confirmSources(files, held.sources)) return held.analysis;
  const stored = readDerivedBytes(files, 'graph', key);
  const analysis = stored && reviveGraph(stored, paths);
  if (memory && analysis) memory.hold(key, files, analysis);
  return analysis;
}

/** What the files said when the kept graph was made. */
export function keptSnapshot({ workspace, memory }: Survey, key: string): string | undefined {
  return memory?.snapshot?.key === key
    ? memory.snapshot.text
    : readCache(workspace.root, 'linked', key);
}

export function keepGraph(
  survey: Survey,
  key: string,
  analysis: Analysis,
  { later }: GraphOptions,
): void {
  const { workspace, memory, parsed, keys, warnings } = survey;
  const [sources, text, linked] = [
    new Set(workspace.files.wasRead),
    parsed.snapshot(),
    keys.linked(),
  ];
  const store = (): void => {
    writeDerived(workspace.files, 'graph', storeGraph(analysis), warnings, key, sources);
    writeCache(workspace.root, 'linked', text, [], linked);
  };
  if (memory) {
    memory.hold(key, workspace.files, analysis);
    memory.snapshot = { key: linked, text };
  }
  if (later) later(store);
  else store();
}
