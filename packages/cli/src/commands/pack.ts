import { packFor, subjectOf } from '@ctxgraph/ask';
import { withPrintableNames } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { BASE, JSON_OPTION, TARGETS, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';

export default {
  description: 'print what a model needs for a task on the targets',
  example: 'ctx pack src/tax.ts --budget 4000',
  arguments: [TARGETS],
  options: [
    BASE,
    JSON_OPTION,
    new Option('--budget <tokens>', 'the most to print (default: 8000)').argParser(Number),
  ],
  run,
} satisfies Subcommand<Asking & { budget?: number }>;

async function run(
  { cwd, base, json, budget }: Asking & { budget?: number },
  names: string[],
): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  const subject = await subjectOf(graph, { targets: names, base, cwd });
  const pack = await packFor(graph, subject, budget);
  console.log(json ? JSON.stringify(pack, null, 2) : withPrintableNames(pack.text));
  return EXIT.fine;
}
