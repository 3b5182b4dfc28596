/** Runs a selection, and asks each runner what it ran. An exit code alone proves nothing. */

import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { capped, printed, type Invocation, type TestRun } from '@ctxgraph/documents';
import type { Outcome, Report } from '@ctxgraph/graph';
import {
  at,
  groupBy,
  InputError,
  readText,
  temporaryFolder,
  toWorkspacePath,
} from '@ctxgraph/workspace';
import spawn from 'cross-spawn';

export interface RunOptions {
  /** The descriptor that gets the runner's standard output. */
  output: 1 | 2;
  onStart: (command: string) => void;
}

/** @returns why the run proves less than that every test ran and passed; empty if it proves that. */
export function runTests(root: string, runs: TestRun[], options: RunOptions): string[] {
  return runs.flatMap((run) => {
    const scratch = temporaryFolder('report');
    try {
      return problemsOf(root, run, scratch, options);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  });
}

function problemsOf(
  root: string,
  { tests, start, report }: TestRun,
  scratch: string,
  { output, onStart }: RunOptions,
): string[] {
  const command = printed(start());
  const asked = report?.runner.ask(scratch, report.args);
  for (const [name, text] of Object.entries(asked?.files ?? {}))
    writeFileSync(join(scratch, name), text);
  const invocation = start(asked?.args);

  onStart(command);
  for (const { cwd, env, args } of stepsOf(invocation)) {
    // No shell, so names stay data; no standard input, so no runner starts to watch.
    const { status, error } = spawn.sync(at(args, 0), args.slice(1), {
      cwd: join(root, cwd),
      env: { ...process.env, ...env, ...asked?.env },
      stdio: ['ignore', output, 2],
    });
    if (error) return [`failed: ${command} could not be started (${error.message}).`];
    if (status !== 0) return [`failed: ${command}`];
  }
  if (tests.length === 0) return [];

  const outcomes = report && outcomesIn(scratch, report.runner);
  if (!report || !outcomes)
    return [
      `not known to have run: ${capped(tests, 5)}. "${command}" ended well, but gave no report of what it ran.`,
    ];
  const byPath = groupBy(outcomes, ({ path }) =>
    toWorkspacePath(root, resolve(root, report.cwd, path)),
  );
  const verdicts = groupBy(tests, (path) => verdictOf(byPath.get(path)));
  return [...verdicts].flatMap(([verdict, paths]) =>
    verdict === undefined ? [] : `${verdict}: ${capped(paths, 10)}, under "${command}".`,
  );
}

function stepsOf(invocation: Invocation): Invocation[] {
  return [...(invocation.before ?? []).flatMap(stepsOf), invocation];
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

function verdictOf(outcomes: Outcome[] = []): string | undefined {
  if (outcomes.length === 0) return 'did not run';
  if (outcomes.some(({ status }) => status === 'failed')) return 'failed';
  return outcomes.some(({ status }) => status === 'passed') ? undefined : 'skipped in full';
}
