import { asText, reportOf } from '@ctxgraph/check';
import { printableLines } from '@ctxgraph/workspace';
import type { ExecutorContext } from '@nx/devkit';
import { warn, withGraph } from '../with-graph';

export default function agentsCheck(
  _: object,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  return withGraph(context, async (build) => {
    const graph = await build();
    warn(graph.warnings);
    const report = await reportOf(graph);
    console.log(printableLines(asText(report)));
    return report.findings.every(({ severity }) => severity !== 'error');
  });
}
