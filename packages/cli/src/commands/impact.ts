import { impactMarkdown, impactOf, impactText, withinDepth } from '@ctxgraph/ask';
import { InvalidArgumentError, Option } from 'commander';
import { RISKS } from '../colours';
import { BASE, JSON_OPTION, TARGETS, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import { say, warn } from '../terminal';

interface Options extends Asking {
  why?: string;
  depth?: number;
  format: 'text' | 'markdown';
}

export default {
  description: 'say what is likely to change too, and what a change reaches',
  example: 'ctx impact --base main',
  arguments: [TARGETS],
  options: [
    BASE,
    JSON_OPTION,
    new Option('--why <file>', 'print the chain of uses that reaches this file'),
    new Option(
      '--depth <steps>',
      'name the files that are reached within this many steps',
    ).argParser(stepsIn),
    new Option('--format <format>', 'markdown is a pull-request comment')
      .choices(['text', 'markdown'])
      .default('text')
      .conflicts('json'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, base, json, why, depth, format }: Options,
  targets: string[],
): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  const impact = await impactOf(graph, { targets, base, cwd }, why);
  graph.workspace.files.memory.save();
  warn(graph.workspace.files.takeWarnings());
  if (json)
    console.log(JSON.stringify(depth === undefined ? impact : withinDepth(impact, depth), null, 2));
  else if (format === 'markdown') say(impactMarkdown(impact));
  else say(impactText(impact, { why, depth }), RISKS);
  return EXIT.fine;
}

function stepsIn(given: string): number {
  if (!/^[1-9]\d*$/.test(given))
    throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(given);
}
