/** Runs tests with the recorder in them, and adds what they ran to the record. */

import { statSync } from 'node:fs';
import { capped, count, testRuns } from '@ctxgraph/documents';
import { isTypeTest, type Graph } from '@ctxgraph/graph';
import { groupBy } from '@ctxgraph/workspace';
import { checkWritable, readRecords, shown, writeRecord } from '../recorded/record-files';
import { usualRecordFile } from '../recorded/record-place';
import { countWhole, merged, ofPresentTests } from '../recorded/test-record';
import { runTests, type RunOptions, type Runs } from '../tests/run-tests';
import type { Finding } from '../tests/run-verdict';
import { observeRuns, recordingOf } from './observe-runs';

export interface RecordOptions extends RunOptions {
  /** Absolute paths. All are merged into the first; the usual one if there is none. */
  files: string[];
  /** Is told how many of all the test files have run. */
  onProgress: (done: number, total: number) => void;
}

export interface Recorded {
  findings: Finding[];
  lines: string[];
  warnings: string[];
}

/** @param selection `undefined` for every test that can be recorded. */
export async function recordTests(
  graph: Graph,
  selection: Runs | undefined,
  options: RecordOptions,
): Promise<Recorded> {
  const { root } = graph.workspace;
  const [file = usualRecordFile(root), ...others] = options.files;
  checkWritable(root, file);
  const chosen = selection ?? everyTest(graph);
  const total = new Set(chosen.runs.flatMap(({ tests }) => tests)).size;
  const observer = await observeRuns(graph, (done) => {
    options.onProgress(done, total);
  });
  const findings = await runTests(graph, chosen, options, observer);
  const { taken, refusals, outdated } = observer;

  const warnings =
    outdated.size === 0
      ? []
      : [
          `The tests that ran ${capped([...outdated], 3)} are out of date from the start: a file changed during the run, or is newer than its build. Build, and record again.`,
        ];
  // Read only now, since another shard may have written meanwhile.
  const former = readRecords(
    root,
    [...(statSync(file, { throwIfNoEntry: false })?.size ? [file] : []), ...others],
    warnings,
  );
  const record = ofPresentTests(merged([former, taken]), graph);
  writeRecord(root, file, record, warnings);

  const lines = [
    ...[...groupBy([...refusals], ([, cause]) => cause)].map(
      ([cause, tests]) =>
        `Not recorded, since ${cause}: ${capped(
          tests.map(([test]) => test),
          5,
        )}`,
    ),
    `Recorded ${count(countWhole(taken), 'test file')}. ${shown(root, file)} now holds ${countWhole(record)}.`,
  ];
  return { findings, lines, warnings };
}

function everyTest(graph: Graph): Runs {
  const tests = [...graph.files.keys()].filter(
    (path) => recordingOf(graph, path) && !isTypeTest(path),
  );
  const { runs, unrunnable } = testRuns(graph, tests);
  return { runs: runs.map((run) => ({ ...run, parts: [] })), unrunnable, changed: [] };
}
