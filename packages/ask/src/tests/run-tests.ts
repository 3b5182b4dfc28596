/** Runs a selection, and asks each runner what it ran. An exit code alone proves nothing. */

import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { printed, type Invocation, type TestRun } from '@ctxgraph/documents';
import {
  verdictOfAll,
  type Graph,
  type Outcome,
  type Report,
  type RunnerRequest,
} from '@ctxgraph/graph';
import {
  groupBy,
  InputError,
  readText,
  temporaryFolder,
  toWorkspacePath,
} from '@ctxgraph/workspace';
import {
  expectedOf,
  judge,
  partFindings,
  withoutCommand,
  type Expected,
  type Judged,
} from './judge-parts';
import type { Run } from './part-runs';
import { runProcess } from './run-process';
import type { Finding } from './run-verdict';
import type { Selection } from './select-tests';

export interface RunOptions {
  /** What gets the runner's standard output. */
  output: NodeJS.WriteStream;
  onStart: (command: string) => void;
}

export type Runs = Pick<Selection, 'runs' | 'unrunnable' | 'changed'>;

/** Takes part in each run, as the recorder does. The folder is the run's own, and goes afterwards. */
export interface Observer {
  ask: (run: Run, folder: string) => RunnerRequest | undefined;
  /** @param outcomes by test file; `undefined` if the runner gave no report. */
  onEnd: (run: Run, folder: string, outcomes: Map<string, Outcome[]> | undefined) => void;
}

interface Result {
  findings: Finding[];
  /** For other ecosystems, whose projects are judged once all their commands have run. */
  judged: Judged[];
}

/** Where Nx sees a coding agent, it keeps the output of a task that passed to itself. */
const SHOW_LOGS = { NX_DEFAULT_OUTPUT_STYLE: 'static' };
/** Turborepo starts each line with the package and the task. */
const TASK_PREFIX = /^[\w@/.-]+:test[\w:-]*:( |$)/gm;

export async function runTests(
  graph: Graph,
  { runs, unrunnable, changed }: Runs,
  options: RunOptions,
  observer?: Observer,
): Promise<Finding[]> {
  const results: Result[] = [];
  for (const run of runs) {
    const expected = await expectedOf(graph, run.parts, new Set(changed));
    const scratch = temporaryFolder('report');
    try {
      const observing = observer?.ask(run, scratch);
      results.push(await resultOf(graph, run, expected, scratch, { ...options, observing }));
      observer?.onEnd(run, scratch, outcomesOf(graph.workspace.root, run, scratch));
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  const left = [...unrunnable, ...withoutCommand(graph, runs, changed)];
  return [
    ...results.flatMap(({ findings }) => findings),
    ...partFindings(results.flatMap(({ judged }) => judged)),
    ...left.map((name): Finding => ({ kind: 'file', verdict: 'absent', name })),
  ];
}

async function resultOf(
  { workspace: { root, files } }: Graph,
  run: Run,
  expected: Expected[],
  scratch: string,
  { output, onStart, observing }: RunOptions & { observing: RunnerRequest | undefined },
): Promise<Result> {
  const command = printed(run.start());
  const asked = run.report?.runner.ask(scratch, run.report.args);
  for (const [name, text] of Object.entries({ ...asked?.files, ...observing?.files }))
    writeFileSync(join(scratch, name), text);
  const invocation = run.start([...(asked?.args ?? []), ...(observing?.args ?? [])]);
  const isWrapped = expected.some((each) => each.isWrapped);
  const args = isWrapped ? [] : invocation.args;
  const byFile = expected.some(({ changed }) => changed.length > 0);
  const reports = [...new Set(expected.map(({ report }) => report))];
  const requests = reports.flatMap(({ ask }) => ask?.({ args, scratch, byFile }) ?? []);
  const extra = {
    args: requests.flatMap((request) => request.args ?? []),
    env: Object.fromEntries(requests.flatMap(({ env }) => Object.entries(env ?? {}))),
    filter: () => requests[0]?.newFilter?.(),
  };
  // By the clock that stamps files, which lags behind the process's.
  const startedAt = statSync(scratch).mtimeMs;

  onStart(command);
  let text = '';
  for (const step of stepsOf(invocation)) {
    const isRead = step === invocation && reports.length > 0;
    const env = {
      ...(isWrapped && SHOW_LOGS),
      ...step.env,
      ...asked?.env,
      ...extra.env,
      ...(step === invocation && observing?.env),
    };
    const ended = await runProcess(
      root,
      { ...step, env, args: isRead ? [...step.args, ...extra.args] : step.args },
      { output, keep: isRead ? extra : undefined },
    );
    const { code, error } = ended;
    text = isWrapped ? ended.text.replace(TASK_PREFIX, '') : ended.text;
    if (code === 0) continue;
    if (isRead && code !== null && reports.some(({ foundNothing }) => foundNothing?.(code, text)))
      continue;
    return {
      findings: [
        {
          kind: 'command',
          verdict: 'failed',
          name: command,
          ...(error && { cause: error.message }),
        },
      ],
      judged: expected.map((each) => ({
        expected: each,
        command,
        verdict: 'stopped',
        ofChanged: [],
      })),
    };
  }
  return {
    findings:
      run.tests.length + expected.length === 0
        ? [{ kind: 'command', verdict: 'unreported', name: command }]
        : fileFindings(root, run, scratch, command),
    judged: judge(expected, { args, scratch, files, output: text, startedAt }, command),
  };
}

function fileFindings(root: string, run: TestRun, scratch: string, command: string): Finding[] {
  const byPath = outcomesOf(root, run, scratch);
  return run.tests.map((name) => ({
    kind: 'file',
    verdict: byPath
      ? verdictOfAll((byPath.get(name) ?? []).map(({ status }) => status))
      : 'unknown',
    name,
    command,
  }));
}

function stepsOf(invocation: Invocation): Invocation[] {
  return [...(invocation.before ?? []).flatMap(stepsOf), invocation];
}

function outcomesOf(
  root: string,
  { report }: TestRun,
  scratch: string,
): Map<string, Outcome[]> | undefined {
  const outcomes = report && outcomesIn(scratch, report.runner);
  return (
    report &&
    outcomes &&
    groupBy(outcomes, ({ path }) => toWorkspacePath(root, resolve(root, report.cwd, path)))
  );
}

function outcomesIn(scratch: string, { read }: Report): Outcome[] | undefined {
  const names = readdirSync(scratch).filter((name) => name.endsWith('.report'));
  try {
    return names.length === 0
      ? undefined
      : names.flatMap((name) => read(readText(join(scratch, name))));
  } catch (error) {
    // A report that was cut short is none.
    if (error instanceof InputError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
