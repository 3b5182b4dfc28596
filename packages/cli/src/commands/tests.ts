import { runTests, runVerdict, selectTests, subjectOf, testsText } from '@ctxgraph/ask';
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
  allowSkipped?: boolean;
  failIfNone?: boolean;
}

export default {
  description: 'list the tests that a change calls for',
  example: 'ctx tests --base HEAD --run',
  arguments: [TARGETS],
  options: [
    BASE,
    JSON_OPTION,
    new Option('--run', 'run them, and exit 1 unless each is known to have run and passed'),
    new Option('--allow-skipped', 'with --run, accept files whose tests are all skipped'),
    new Option('--fail-if-none', 'with --run, exit 1 if no test is known to have run'),
    new Option('--suites', 'also run the suites that may cover the change without an import'),
    new Option('--wide', 'follow every import, file by file'),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(
  { cwd, base, json, wide, suites, ...options }: Options,
  names: string[],
): Promise<ExitCode> {
  if (!options.run && (options.allowSkipped || options.failIfNone))
    throw new InputError(
      `${options.allowSkipped ? '--allow-skipped' : '--fail-if-none'} judges a run of the tests. Add --run.`,
    );
  if (options.run && !isTrusted())
    throw new InputError("--run would run the workspace's code, which --untrusted forbids.");
  const graph = await loadGraph(cwd);
  const { targets } = await subjectOf(graph, { targets: names, base, cwd });
  const selection = selectTests(graph, targets, { wide, suites });
  say(json ? JSON.stringify(selection.answer, null, 2) : testsText(selection.answer));
  if (!options.run) return EXIT.fine;

  const findings = await runTests(graph, selection, {
    output: json ? process.stderr : process.stdout,
    onStart(command) {
      complain(`\n$ ${command}`);
    },
  });
  const { isPassed, lines } = runVerdict(findings, options);
  complain(['', ...lines].join('\n'));
  return isPassed ? EXIT.fine : EXIT.attention;
}
