/** How ready a repository is for coding agents. It writes nothing. */

import { contextOf } from '@ctxgraph/documents';
import type { Graph } from '@ctxgraph/graph';
import { scopesOf } from '@ctxgraph/knowledge';
import { binaryAnywhere, shellLine } from '@ctxgraph/workspace';
import { instructionFiles } from '../reading/instruction-files';
import type { Aspect, Diagnosis, Patient, Weighed } from './aspect';
import { boundaries, contracts, headers, owners, purposes, tests } from './of-code';
import { knowledge, records, skills } from './of-knowledge';
import { ci, commands, documents, hooks, instructions, stack } from './of-setup';

const ASPECTS: Record<string, Aspect> = {
  stack,
  commands,
  documents,
  instructions,
  ci,
  hooks,
  purposes,
  headers,
  contracts,
  tests,
  boundaries,
  owners,
  records,
  skills,
  knowledge,
};
const SMALL = { projects: 2, files: 50 };

/** Gaps first, those with the most fan-in behind them at the top. */
export async function diagnose(graph: Graph): Promise<Diagnosis[]> {
  const context = contextOf(graph, await scopesOf(graph));
  const sources = [...graph.files.values()].filter(({ kind }) => kind === 'source');
  const patient: Patient = {
    graph,
    context,
    instructions: await instructionFiles(graph, []),
    isSmall: context.documented.length <= SMALL.projects && sources.length <= SMALL.files,
    ctx: (args) => `${shellLine(binaryAnywhere(graph.workspace, 'ctx'))} ${args}`,
  };
  const judged: (Weighed & { id: string })[] = [];
  for (const [id, aspect] of Object.entries(ASPECTS))
    judged.push({ id, ...(await aspect(patient)) });
  const rank = ({ status, weight }: Weighed): number =>
    status === 'covered' ? -1 : Math.min(weight, Number.MAX_SAFE_INTEGER);
  return judged
    .sort((a, b) => rank(b) - rank(a))
    .map(({ id, status, evidence, fix, items }) => ({ id, status, evidence, fix, items }));
}
