import { asDot, asMermaid, diagramOf, findTarget, impactOf } from '@ctxgraph/ask';
import { mapHtml } from '@ctxgraph/map';
import { InputError, printable } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { RISKS } from '../colours';
import type { Common, Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { graphJson } from '../graph-json';
import { loadGraph } from '../load-graph';
import { showPage } from '../show-page';
import { say } from '../terminal';

interface Options extends Common {
  json?: boolean;
  format?: 'mermaid' | 'dot' | 'html';
  base?: string;
  open?: boolean;
  focus?: string;
}

export default {
  description: 'print the projects and their dependencies, or a map of them',
  example: 'ctx graph --format html --base main > map.html',
  options: [
    new Option('--json', 'print projects, files, imports and uses as JSON').conflicts('format'),
    new Option('--format <format>', 'print a diagram, or the map as one page').choices([
      'mermaid',
      'dot',
      'html',
    ]),
    new Option(
      '--focus <target>',
      'start at this project or file; a diagram has only its neighbours',
    ),
    new Option(
      '--base <ref>',
      'open the map on all that changed since the merge base with this ref',
    ),
    new Option('--open', 'show the map in a browser').conflicts('json').implies({ format: 'html' }),
  ],
  run,
} satisfies Subcommand<Options>;

async function run({ cwd, json, format, focus, base, open }: Options): Promise<ExitCode> {
  if (focus !== undefined && !format)
    throw new InputError('--focus needs --format mermaid, dot or html.');
  if ((base !== undefined || open) && format !== 'html')
    throw new InputError(`${open ? '--open' : '--base'} needs --format html.`);
  const graph = await loadGraph(cwd);
  const target = focus === undefined ? undefined : await findTarget(graph, focus, cwd);
  if (json) console.log(JSON.stringify(graphJson(graph), null, 2));
  else if (format === 'html') {
    const html = await mapHtml(graph, {
      change:
        base === undefined
          ? undefined
          : { base, impact: await impactOf(graph, { targets: [], base, cwd }) },
      focus: target && (target.project?.root ?? target.place ?? target.paths[0]),
    });
    if (open) await showPage(graph.workspace.root, html);
    else console.log(html);
  } else if (format) {
    const diagram = diagramOf(graph, target);
    say(format === 'dot' ? asDot(diagram) : asMermaid(diagram));
  } else {
    for (const { name, root, risk, dependents, dependencies } of graph.projects.values()) {
      say(printable(`${name} (${root}): fan-in ${dependents.length}, risk ${risk.level}`), RISKS);
      for (const { project, kind } of dependencies)
        say(`  -> ${printable(project)}${kind === 'runtime' ? '' : ` (${kind})`}`);
    }
  }
  return EXIT.fine;
}
