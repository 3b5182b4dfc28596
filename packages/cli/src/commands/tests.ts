import { join } from 'node:path';
import { selectTests, subjectOf, testsText } from '@ctxgraph/ask';
import { printed, type Invocation } from '@ctxgraph/documents';
import { Option } from 'commander';
import spawn from 'cross-spawn';
import { BASE, JSON_OPTION, TARGETS, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';

interface Options extends Asking {
  wide?: boolean;
  run?: boolean;
}

export default {
  description: 'list the tests that a change calls for',
  example: 'ctx tests --base HEAD --run',
  arguments: [TARGETS],
  options: [
    BASE,
    JSON_OPTION,
    new Option('--run', 'run them, and exit 1 if any fails'),
    new Option('--wide', 'follow every import, file by file'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, base, json, wide, ...options }: Options,
  names: string[],
): Promise<ExitCode> {
  const graph = await loadGraph(cwd);
  const { targets } = await subjectOf(graph, { targets: names, base, cwd });
  const { answer, invocations, unrunnable } = selectTests(graph, targets, wide);
  console.log(json ? JSON.stringify(answer, null, 2) : testsText(answer));
  if (!options.run) return EXIT.fine;

  const failed = invocations.filter(
    (invocation) => !succeeds(graph.workspace.root, invocation, json),
  );
  for (const invocation of failed) console.error(`failed: ${printed(invocation)}`);
  return failed.length + unrunnable.length > 0 ? EXIT.attention : EXIT.fine;
}

/** No shell, so names stay data; no standard input, so no runner starts to watch. */
function succeeds(root: string, invocation: Invocation, isJson = false): boolean {
  const [program = '', ...args] = invocation.args;
  console.error(`\n$ ${printed(invocation)}`);
  const { status, error } = spawn.sync(program, args, {
    cwd: join(root, invocation.cwd),
    stdio: ['ignore', isJson ? 2 : 1, 2],
  });
  if (error) console.error(`error: ${program} could not be started (${error.message}).`);
  return status === 0;
}
