import { packFor, subjectOf } from '@ctxgraph/ask';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import type { Asking } from '../main';

export async function run(
  { cwd, base, json, budget }: Asking & { budget?: number },
  names: string[],
): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  const { targets } = await subjectOf(graph, { targets: names, base, cwd });
  const pack = await packFor(graph, targets, budget);
  console.log(json ? JSON.stringify(pack, null, 2) : pack.text);
  return EXIT.fine;
}
