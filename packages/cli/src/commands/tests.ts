import { runTests, selectTests, subjectOf, testsText } from '@ctxgraph/ask';
import { capped, count } from '@ctxgraph/documents';
import { InputError, isTrusted } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { BASE, JSON_OPTION, TARGETS, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import { complain, say } from '../terminal';

interface Options extends Asking {
  wide?: boolean;
  run?: boolean;
  suites?: boolean;
}

export default {
  description: 'list the tests that a change calls for',
  example: 'ctx tests --base HEAD --run',
  arguments: [TARGETS],
  options: [
    BASE,
    JSON_OPTION,
    new Option('--run', 'run them, and exit 1 unless each is known to have run and passed'),
    new Option('--suites', 'also run the suites that may cover the change without an import'),
    new Option('--wide', 'follow every import, file by file'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, base, json, wide, suites, ...options }: Options,
  names: string[],
): Promise<ExitCode> {
  if (options.run && !isTrusted())
    throw new InputError("--run would run the workspace's code, which --untrusted forbids.");
  const graph = await loadGraph(cwd);
  const { targets } = await subjectOf(graph, { targets: names, base, cwd });
  const { answer, runs, unrunnable } = selectTests(graph, targets, { wide, suites });
  say(json ? JSON.stringify(answer, null, 2) : testsText(answer));
  if (!options.run) return EXIT.fine;

  const problems = runTests(graph.workspace.root, runs, {
    output: json ? 2 : 1,
    onStart(command) {
      complain(`\n$ ${command}`);
    },
  });
  if (unrunnable.length > 0)
    problems.push(`did not run: ${capped(unrunnable, 10)}, for lack of a command.`);
  for (const problem of problems) complain(problem);
  const ran = new Set(runs.flatMap(({ tests }) => tests)).size;
  const unreported = runs.filter(({ tests }) => tests.length === 0).length;
  const outcome = [
    ran > 0 && `${count(ran, 'test file')} ran and passed.`,
    unreported > 0 &&
      `${count(unreported, 'command')} ended well, with no report of which tests ran.`,
  ].filter(Boolean);
  if (problems.length === 0)
    complain(
      outcome.length === 0
        ? 'No test file was selected, so none is known to pass.'
        : `\n${outcome.join(' ')}`,
    );
  return problems.length > 0 ? EXIT.attention : EXIT.fine;
}
