import { asDot, asMermaid, diagramOf, findTarget } from '@ctxgraph/ask';
import { InputError } from '@ctxgraph/workspace';
import { Option } from 'commander';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { graphJson } from '../graph-json';
import { loadGraph } from '../load-graph';

interface Options extends Common {
  json?: boolean;
  format?: 'mermaid' | 'dot';
  focus?: string;
}

export default {
  description: 'print the projects and their dependencies',
  example: 'ctx graph --json > graph.json',
  options: [
    new Option('--json', 'print projects, files, imports and uses as JSON').conflicts('format'),
    new Option('--format <format>', 'print a diagram, coloured by risk').choices([
      'mermaid',
      'dot',
    ]),
    new Option('--focus <target>', 'in the diagram, only this project or file and its neighbours'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, json, format, focus }: Options): Promise<ExitCode> {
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
