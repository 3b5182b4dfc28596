import { asText, check, withoutAccepted } from '@ctxgraph/check';
import type { ExecutorContext } from '@nx/devkit';
import { withGraph } from '../with-graph';

export default function agentsCheck(
  _: object,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  return withGraph(context, async (graph) => {
    const all = await check(graph);
    const findings = withoutAccepted(graph.workspace.root, all);
    console.log(asText(findings, all.length - findings.length));
    return findings.every(({ severity }) => severity !== 'error');
  });
}
