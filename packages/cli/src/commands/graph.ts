import { asDot, asMermaid, diagramOf, findTarget } from '@ctxgraph/ask';
import { InputError } from '@ctxgraph/workspace';
import { EXIT, type ExitCode } from '../exit-codes';
import { graphJson } from '../graph-json';
import { loadGraph } from '../load-graph';
import type { Common } from '../main';

interface Options extends Common {
  json?: boolean;
  format?: 'mermaid' | 'dot';
  focus?: string;
}

export async function run({ cwd, json, format, focus }: Options): Promise<ExitCode> {
  if (focus !== undefined && !format)
    throw new InputError('--focus needs --format mermaid or --format dot.');
  const graph = await loadGraph(cwd);
  if (json) console.log(JSON.stringify(graphJson(graph), null, 2));
  else if (format) {
    const diagram = diagramOf(
      graph,
      focus === undefined ? undefined : await findTarget(graph, focus, cwd),
    );
    console.log(format === 'dot' ? asDot(diagram) : asMermaid(diagram));
  } else {
    for (const { name, root, risk, dependents, dependencies } of graph.projects.values()) {
      console.log(`${name} (${root}): fan-in ${dependents.length}, risk ${risk.level}`);
      for (const { project, kind } of dependencies)
        console.log(`  -> ${project}${kind === 'runtime' ? '' : ` (${kind})`}`);
    }
  }
  return EXIT.fine;
}
