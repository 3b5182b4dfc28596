import { impactMarkdown, impactOf, impactText } from '@ctxgraph/ask';
import { Option } from 'commander';
import { RISKS } from '../colours';
import { BASE, JSON_OPTION, TARGETS, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import { say, warn } from '../terminal';

interface Options extends Asking {
  why?: string;
  format: 'text' | 'markdown';
}

export default {
  description: 'list the files and projects that a change reaches',
  example: 'ctx impact --base main',
  arguments: [TARGETS],
  options: [
    BASE,
    JSON_OPTION,
    new Option('--why <file>', 'print the chain of uses that reaches this file'),
    new Option('--format <format>', 'markdown is a pull-request comment')
      .choices(['text', 'markdown'])
      .default('text')
      .conflicts('json'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, base, json, why, format }: Options,
  targets: string[],
): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  const impact = await impactOf(graph, { targets, base, cwd }, why);
  graph.workspace.files.memory.save();
  warn(graph.workspace.files.takeWarnings());
  if (json) console.log(JSON.stringify(impact, null, 2));
  else if (format === 'markdown') say(impactMarkdown(impact));
  else say(impactText(impact, why), RISKS);
  return EXIT.fine;
}
