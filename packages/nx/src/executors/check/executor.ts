import { asText, reportOf } from '@ctxgraph/check';
import type { ExecutorContext } from '@nx/devkit';
import { withGraph } from '../with-graph';

export default function agentsCheck(
  _: object,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  return withGraph(context, async (graph) => {
    const report = await reportOf(graph);
    console.log(asText(report));
    return report.findings.every(({ severity }) => severity !== 'error');
  });
}
