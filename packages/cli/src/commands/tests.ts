import { join, resolve } from 'node:path';
import {
  consultRecord,
  loadRecording,
  placeOf,
  runTests,
  runVerdict,
  selectTests,
  subjectOf,
  testsText,
  type Finding,
  type Selection,
} from '@ctxgraph/ask';
import type { Graph } from '@ctxgraph/graph';
import { InputError, isTrusted } from '@ctxgraph/workspace';
import { Option } from 'commander';
import { BASE, collect, JSON_OPTION, TARGETS, type Asking, type Subcommand } from '../command';
import { EXIT, type ExitCode } from '../exit-codes';
import { loadGraph } from '../load-graph';
import { complain, say, warn } from '../terminal';

interface Options extends Asking {
  wide?: boolean;
  run?: boolean;
  suites?: boolean;
  allowSkipped?: boolean;
  failIfNone?: boolean;
  record?: boolean;
  recorded?: boolean;
  recordFile?: string[];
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
    new Option('--record', 'run them, or all tests, and record which functions each one runs'),
    new Option('--recorded', 'leave out the tests that the record proves unaffected'),
    new Option(
      '--record-file <path>',
      'where the record is; can be repeated, to merge records',
    ).argParser(collect),
  ],
  run,
} satisfies Subcommand<Options>;

async function run(options: Options, names: string[]): Promise<ExitCode> {
  const { cwd, base, json, record } = options;
  const running = options.run ? '--run' : record ? '--record' : undefined;
  if (!running && (options.allowSkipped || options.failIfNone))
    throw new InputError(
      `${options.allowSkipped ? '--allow-skipped' : '--fail-if-none'} judges a run of the tests. Add --run.`,
    );
  if (running && !isTrusted())
    throw new InputError(`${running} would run the workspace's code, which --untrusted forbids.`);
  const graph = await loadGraph(cwd);
  const files = (options.recordFile ?? []).map((path) => recordPath(graph, cwd, path));
  const isAll = record && names.length === 0 && base === undefined && !options.recorded;
  const selection = isAll ? undefined : await select(graph, names, files, options);
  if (selection)
    say(json ? JSON.stringify(selection.answer, null, 2) : testsText(selection.answer));
  const runOptions = {
    output: json ? process.stderr : process.stdout,
    onStart(command: string): void {
      complain(`\n$ ${command}`);
    },
  };
  if (record) {
    const { recordTests } = await loadRecording();
    const onProgress = (done: number, total: number): void => {
      complain(`\nThrough ${done} of ${total} test files.`);
    };
    const { findings, lines, warnings } = await recordTests(graph, selection, {
      ...runOptions,
      files,
      onProgress,
    });
    warn(warnings);
    // A skipped file is named as not recorded. Only `--run` has promised to fail on it.
    return conclude(
      findings,
      { ...options, allowSkipped: options.allowSkipped ?? !options.run },
      lines,
    );
  }
  return selection && options.run
    ? conclude(await runTests(graph, selection, runOptions), options)
    : EXIT.fine;
}

async function select(
  graph: Graph,
  names: string[],
  files: string[],
  options: Options,
): Promise<Selection> {
  const { cwd, base, wide, suites, recorded: selects } = options;
  const { targets, changes } = await subjectOf(graph, { targets: names, base, cwd });
  const warnings: string[] = [];
  const record = await consultRecord(graph, { files, changes, selects }, warnings);
  // A run that records starts without a record, and says itself if one is damaged.
  if (!options.record || selects) warn(warnings);
  const isRecord = ({ name }: { name: string }): boolean =>
    files.includes(join(graph.workspace.root, name));
  return selectTests(
    graph,
    targets.filter((target) => !isRecord(target)),
    { wide, suites, record },
  );
}

function recordPath({ workspace }: Graph, cwd: string, path: string): string {
  if (path.trim() === '')
    throw new InputError('--record-file is empty. Give it the path of a file.');
  return resolve(workspace.root, placeOf(workspace, cwd, path));
}

function conclude(findings: Finding[], options: Options, before: string[] = []): ExitCode {
  const { isPassed, lines } = runVerdict(findings, options);
  complain(['', ...before, ...lines].join('\n'));
  return isPassed ? EXIT.fine : EXIT.attention;
}
