import { EXIT, type ExitCode } from '../exit-codes';
import { graphJson } from '../graph-json';
import { loadGraph } from '../load-graph';
import type { Common } from '../main';

export async function run({ cwd, json }: Common & { json?: boolean }): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  if (json) {
    console.log(JSON.stringify(graphJson(graph), null, 2));
    return EXIT.fine;
  }
  for (const { name, root, risk, dependents, dependencies } of graph.projects.values()) {
    console.log(`${name} (${root}): fan-in ${dependents.length}, risk ${risk.level}`);
    for (const { project, kind } of dependencies) {
      console.log(`  -> ${project}${kind === 'runtime' ? '' : ` (${kind})`}`);
    }
  }
  return EXIT.fine;
}
